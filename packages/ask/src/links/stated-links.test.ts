import { commitAll, folderWith, git, monorepo, repositoryWith, write } from '@ctxgraph/testing';
import { describe, expect, test } from 'vitest';
import { ask, graphAt } from '../__tests__/asking';
import { subjectOf } from '../targets/targets';
import { selectTests } from '../tests/select-tests';
import { impactText } from '../text/impact-text';

const scripts = { test: 'vitest run', lint: 'eslint .' };
const workspace = (tree, manifests = {}) =>
  monorepo(
    { a: { scripts }, b: { scripts }, c: { scripts }, ...manifests },
    {
      ...Object.fromEntries(
        ['a', 'b', 'c'].map((name) => [`packages/${name}/${name}.test.ts`, "it('x', () => {});"]),
      ),
      'packages/a/data/x.yaml': 'x: 1\n',
      ...tree,
    },
  );

async function answerFor(root, question) {
  const graph = await graphAt(root);
  return selectTests(
    graph,
    await subjectOf(graph, { targets: [], cwd: root, ...question }).then(({ targets }) => targets),
  ).answer;
}
const namesIn = ({ targets }) =>
  targets
    .flatMap(({ tests }) => tests.map((path) => path.replace(/.*\/|\.test\.ts/g, '')))
    .sort()
    .join();
const selected = async (tree, path = 'packages/a/data/x.yaml') =>
  namesIn(await answerFor(folderWith(workspace(tree)), { targets: [path] }));

describe('affects', () => {
  const config = (entry) => ({
    'ctx.config.yaml': `affects:\n  - ${entry}\n`,
    'api/spec.json': {},
  });

  test('an entry that names nothing that exists is pointed out', async () => {
    const root = folderWith(workspace(config('{ files: api/spec.json, projects: [bb] }')));
    const { targets } = await answerFor(root, { targets: ['api/spec.json'] });
    expect(targets[0].notes[0]).toContain('names no project or test that exists');
    expect(targets[0].tests).toHaveLength(3);
  });

  test.each([
    ['{ files: api/spec.json, projects: [b] }', 'b'],
    ["{ files: ['api/**'], tests: 'packages/c/*.test.ts' }", 'c'],
    ['{ files: api, projects: a, tests: [packages/c] }', 'a,c'],
    ['{ files: packages/a/data, projects: [b] }', 'a,b,c'],
  ])('%s selects %s', async (entry, expected) => {
    expect(await selected(config(entry), 'api/spec.json')).toBe(expected);
  });

  test('holds for what a change reaches, and keeps the file from being called low or untested', async () => {
    const root = folderWith(
      workspace({
        ...config('{ files: packages/a/src/routes.ts, projects: [b] }'),
        'packages/a/src/index.ts': "import { routes } from './routes'; routes();",
        'packages/a/src/routes.ts':
          "import { port } from './port'; export const routes = () => port;",
        'packages/a/src/port.ts': 'export const port = 1;',
      }),
    );
    const question = { targets: ['packages/a/src/port.ts'] };
    expect(namesIn(await answerFor(root, question))).toBe('b');
    expect((await ask(root, question)).targets[0].projects).toEqual(['a', 'b']);
    const { files } = await graphAt(root);
    expect(files.get('packages/a/src/routes.ts').risk.level).toBe('medium');
    expect(
      ['routes', 'port'].map((name) => files.get(`packages/a/src/${name}.ts`).untested),
    ).toEqual([false, false]);
  });
});

const DATA = '{workspaceRoot}/packages/a/data/**';
const withTarget = (name, inputs, command) => ({
  'nx.json': {},
  'packages/b/project.json': { name: 'b', targets: { [name]: { inputs, command } } },
});

test.each([
  ['no input', {}, 'a'],
  ["a target's", withTarget('test', [DATA]), 'a,b'],
  ["a linter's", withTarget('lint', [DATA]), 'a'],
  ["a linter's that is called a test", withTarget('test:knip', [DATA], 'knip'), 'a'],
  ["a test's that checks types first", withTarget('test:all', [DATA], 'tsc && tap'), 'a,b'],
  ["a build's", withTarget('build', [DATA], 'tsc'), 'a,b'],
  ['one that is taken back', withTarget('test', [DATA, '!{workspaceRoot}/**/*.yaml']), 'a'],
  [
    "another project's named input",
    withTarget('test', [{ input: 'default', projects: ['a'] }]),
    'a,b',
  ],
  [
    'a named one in the defaults',
    {
      'nx.json': {
        namedInputs: { shared: [{ fileset: DATA }] },
        targetDefaults: { test: { inputs: ['shared'] } },
      },
    },
    'a,b,c',
  ],
  [
    "a package's task in Turborepo",
    { 'turbo.json': { tasks: { 'c#test': { inputs: ['$TURBO_ROOT$/packages/a/data/*'] } } } },
    'a,c',
  ],
  [
    "a package's own turbo.json",
    {
      'turbo.json': { tasks: {} },
      'packages/b/turbo.json': { tasks: { test: { inputs: ['../a/data/**'] } } },
    },
    'a,b',
  ],
])('with %s, a data file selects %s', async (_, tree, expected) => {
  expect(await selected(tree)).toBe(expected);
});

describe('above the workspace root', () => {
  const inFolder = (tree) =>
    Object.fromEntries(Object.entries(tree).map(([path, text]) => [`web/${path}`, text]));

  test.each([
    ['shared/spec.json', 'a'],
    ['shared/code/deep.ts', 'a'],
    ['shared/kit/index.js', 'b'],
    ['shared/tsconfig.json', 'c'],
    ['server/main.go', ''],
  ])('a change to %s selects %j', async (path, expected) => {
    const root = repositoryWith({
      ...inFolder(
        workspace(
          {
            'packages/a/a.test.ts':
              "import '../../../shared/spec.json'; import '../../../shared/code/top';",
            'packages/c/tsconfig.json': { extends: '../../../shared/tsconfig.json' },
          },
          { b: { scripts, dependencies: { kit: 'file:../../../shared/kit' } } },
        ),
      ),
      'shared/code/top.ts': "import './deep';",
      [path]: '1',
    });
    write(root, { [path]: '2' });
    expect(namesIn(await answerFor(`${root}/web`, { base: 'HEAD' }))).toBe(expected);
  });
});

test('a worktree inside the repository is no change', async () => {
  const root = repositoryWith(workspace({}));
  git(root, 'worktree', 'add', '--quiet', 'trees/x');
  expect((await answerFor(root, { base: 'HEAD' })).targets).toEqual([]);
});

describe('a submodule', () => {
  function withSubmodule() {
    const lib = repositoryWith({
      'package.json': { name: 'lib', main: 'index.ts' },
      'index.ts': 'export const one = 1;',
    });
    const root = repositoryWith(
      workspace({ 'packages/a/a.test.ts': "import { one } from 'lib';" }),
    );
    git(
      root,
      '-c',
      'protocol.file.allow=always',
      'submodule',
      '--quiet',
      'add',
      lib,
      'packages/lib',
    );
    commitAll(root);
    write(root, { 'packages/lib/index.ts': 'export const two = 2;' });
    return root;
  }

  test.each([
    ['is edited', () => 'HEAD'],
    ['has moved', (root) => (commitAll(`${root}/packages/lib`), commitAll(root), 'HEAD~')],
  ])('that %s is compared file by file', async (_, finish) => {
    const root = withSubmodule();
    const base = finish(root);
    expect((await ask(root, { base })).exports).toContainEqual(
      expect.objectContaining({
        name: 'one',
        verdict: 'breaking',
        importers: ['packages/a/a.test.ts'],
      }),
    );
    expect(namesIn(await answerFor(root, { base }))).toBe('a');
  });

  test('whose former commit is not here is said not to be compared', async () => {
    const root = withSubmodule();
    git(root, 'update-index', '--cacheinfo', `160000,${'1'.repeat(40)},packages/lib`);
    git(root, 'commit', '--quiet', '--message=lost');
    expect(impactText(await ask(root, { base: 'HEAD' }))).toContain(
      'packages/lib could not be compared',
    );
  });
});
