import { edgesOf, fileOf, graphAt, graphOf } from '@ctxgraph/graph-testing';
import { folderWith, monorepo } from '@ctxgraph/testing';
import { getWorkspaceDetails } from '@turbo/workspaces';
import { expect, test } from 'vitest';

const rootsOf = (graph) =>
  Object.fromEntries([...graph.projects.values()].map(({ name, root }) => [name, root]));
const PACKAGES = {
  'libs/a/package.json': { name: 'a' },
  'libs/a/nested/package.json': { name: 'nested' },
  'libs/a/esm/package.json': { type: 'module' },
  'libs/a/test/fixtures/x/package.json': '{ broken on purpose',
  'libs/old/package.json': { name: 'old' },
};
const GLOBS = ['./libs/**', '!libs/old'];

test.each([
  ['npm', { 'package.json': { workspaces: GLOBS } }],
  ['yarn', { 'package.json': { workspaces: { packages: GLOBS } }, 'yarn.lock': '' }],
  ['bun', { 'package.json': { workspaces: GLOBS }, 'bun.lock': '' }],
  [
    'pnpm',
    { 'pnpm-workspace.yaml': `packages:\n${GLOBS.map((glob) => `  - '${glob}'\n`).join('')}` },
  ],
])(
  '%s globs select nested packages, and no fixtures or negated ones',
  async (packageManager, tree) => {
    const graph = await graphOf({ ...PACKAGES, ...tree });
    expect(rootsOf(graph)).toEqual({ a: 'libs/a', nested: 'libs/a/nested' });
    expect(graph.workspace.tooling.packageManager).toBe(packageManager);
  },
);

test("a Turborepo's packages are those that Turborepo finds", async () => {
  const root = folderWith({
    'package.json': {
      name: 'root',
      packageManager: 'npm@11.0.0',
      workspaces: ['apps/*', 'libs/**', '!libs/old'],
    },
    'turbo.json': { tasks: {} },
    'apps/web/package.json': { name: 'web' },
    'apps/web/inner/package.json': { name: 'inner' },
    'libs/x/y/package.json': { name: 'y' },
    'libs/old/package.json': { name: 'old' },
  });
  const { workspaceData } = await getWorkspaceDetails({ root });
  expect([...(await graphAt(root)).projects.keys()]).toEqual(
    workspaceData.workspaces.map(({ name }) => name).sort(),
  );
});

test('a file belongs to the deepest project, the root one included', async () => {
  const graph = await graphOf({
    'package.json': { name: 'top', workspaces: ['.', 'a', 'a/b'] },
    'a/package.json': { name: 'a' },
    'a/b/package.json': { name: 'b' },
    ...Object.fromEntries(['x.ts', 'a/x.ts', 'a/b/x.ts', 'a/bc/x.ts'].map((path) => [path, ''])),
  });
  expect(
    ['x.ts', 'a/x.ts', 'a/b/x.ts', 'a/bc/x.ts'].map((path) => fileOf(graph, path).project),
  ).toEqual(['top', 'a', 'b', 'a']);
});

test('a root with code of its own is a project, and so is a member called fixtures', async () => {
  const tree = { 'src/main.js': "require('fixtures');", 'packages/fixtures/src/index.ts': '' };
  expect(edgesOf(await graphOf(monorepo({ fixtures: {} }, tree)))).toEqual([
    'root -> fixtures (runtime)',
  ]);
});

test('packages that share a name go by their folders', async () => {
  const graph = await graphOf(monorepo({ a: { name: 'same' }, b: { name: 'same' } }));
  expect([...graph.projects.keys()]).toEqual(['packages/a', 'packages/b']);
  expect(graph.warnings).toEqual([expect.stringContaining('all named "same"')]);
});

test('without Nx installed, project.json and known plugins stand in, and it says so', async () => {
  const graph = await graphOf({
    'nx.json': {
      plugins: [
        { plugin: '@nx/jest/plugin', options: { targetName: 'unit' }, exclude: ['e2e/**'] },
      ],
    },
    'app/project.json': { name: 'app', tags: ['web'] },
    'app/jest.config.ts': '',
    'e2e/project.json': { implicitDependencies: ['tag:web'] },
    'e2e/jest.config.ts': '',
  });
  expect(edgesOf(graph)).toEqual(['e2e -> app (declared)']);
  expect([...graph.projects.values()].map(({ targets }) => Object.keys(targets))).toEqual([
    ['unit'],
    [],
  ]);
  expect(graph.warnings).toEqual([expect.stringContaining('Nx is not installed')]);
});

test('each edge has its strongest kind, and samples make none', async () => {
  const libraries = ['run', 'type', 'test', 'tool', 'idle', 'sample'];
  const graph = await graphOf(
    monorepo(
      {
        app: { dependencies: { idle: '*', run: '*' } },
        ...Object.fromEntries(libraries.map((name) => [name, {}])),
      },
      {
        ...Object.fromEntries(
          libraries.map((name) => [
            `packages/${name}/src/index.ts`,
            'export const v = 1; export interface T {}',
          ]),
        ),
        'packages/app/src/a.ts': "import { v } from 'run'; import { T } from 'type';",
        'packages/app/src/a.test.ts': "import 'run'; import 'test';",
        'packages/app/eslint.config.js': "import 'tool';",
        'packages/app/__fixtures__/input.ts': "import 'sample';",
        'packages/app/templates/basic/package.json': { name: 'basic' },
        'packages/app/templates/basic/main.ts': "import 'sample';",
      },
    ),
  );
  expect(edgesOf(graph)).toEqual([
    'app -> idle (declared)',
    'app -> run (runtime)',
    'app -> test (tests)',
    'app -> tool (config)',
    'app -> type (types)',
  ]);
});

test.each([
  ['packages/a/package.json', '{\n  "name": "a",\n}', 'packages/a/package.json:3: not valid JSON'],
  ['package.json', '{ "workspaces": ["packages/*"]\n\n', 'package.json:3: not valid JSON'],
  ['packages/a/package.json', '[]', 'packages/a/package.json:1: expected a JSON object'],
  ['pnpm-workspace.yaml', 'packages:\n  - a\n b: [', 'pnpm-workspace.yaml:3: not valid YAML'],
  [
    'pnpm-workspace.yaml',
    '# globs\npackages: a/*',
    'pnpm-workspace.yaml:2: "packages" must be a list',
  ],
])('a malformed %s is named with its line', async (path, text, message) => {
  await expect(graphOf(monorepo({ a: {} }, { [path]: text }))).rejects.toThrow(message);
});
