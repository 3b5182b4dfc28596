import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  CTX,
  ctx,
  documents,
  folderWith,
  monorepo,
  read,
  repositoryWith,
  run,
  snapshot,
  write,
} from '@ctxgraph/testing';
import { describe, expect, test } from 'vitest';

const TREE = monorepo(
  { app: {}, lib: { main: 'dist/index.js' } },
  {
    '.gitignore': 'dist\nnode_modules\n',
    'packages/app/src/index.ts': "import { a } from 'lib'; import './gone'; a();",
    'packages/lib/src/index.ts': "export * from './a';",
    'packages/lib/src/a.ts': 'export function a() {}',
  },
);

describe('ctx index', () => {
  test('writes from any folder, sums up, and leaves nothing for git but documents', () => {
    const root = repositoryWith(TREE);
    const { status, stdout, stderr } = ctx('/', 'index', '--cwd', join(root, 'packages/lib/src'));
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain(
      '2 projects, 3 source files, 0 test files; 1 import not followed. Documents: 6 created.',
    );
    expect(run(root, ['git', 'status', '--porcelain']).stdout).toMatch(/^(\?\? \S+\.md\n){6}$/);
  });

  test('--check prints what is stale, missing and orphaned, and writes nothing', () => {
    const root = repositoryWith(TREE);
    ctx(root, 'index');
    expect(ctx(root, 'index', '--check')).toMatchObject({
      status: 0,
      stdout: '6 documents up to date.\n',
    });

    write(root, {
      '.ctx': null,
      'INDEX.md': null,
      'old/AGENTS.md': read(root, 'AGENTS.md'),
      'packages/lib/src/a.ts': 'export class a {}',
    });
    const before = snapshot(root);
    const { status, stdout } = ctx(root, 'index', '--check');
    expect(status).toBe(1);
    expect(stdout.match(/^\w+: .*/gm)).toEqual([
      'missing: INDEX.md',
      'orphaned: old/AGENTS.md',
      'stale: packages/lib/INDEX.md',
    ]);
    expect(stdout).toContain('+- `a` (class, `src/a.ts`)');
    expect([snapshot(root), existsSync(join(root, '.ctx'))]).toEqual([before, false]);
  });

  test('--dry-run lists what --project would write', () => {
    const root = folderWith(TREE);
    const { status, stdout } = ctx(root, 'index', '--dry-run', '--project', 'lib');
    expect([status, stdout.match(/^would .*/gm), documents(root)]).toEqual([
      0,
      ['would create packages/lib/AGENTS.md', 'would create packages/lib/INDEX.md'],
      {},
    ]);
  });

  test('exits 1 for a file that it leaves alone', () => {
    const { status, stderr } = ctx(
      folderWith({ ...TREE, 'AGENTS.md': '<!-- ctx:end -->' }),
      'index',
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: AGENTS\.md:1: /)]);
  });

  test.each([
    [
      { 'packages/lib/package.json': '{\n"name" }' },
      [],
      /^error: packages\/lib\/package\.json:2: [^\n]*\n$/,
    ],
    [{ 'ctx.config.yaml': 'nope: 1' }, [], /^error: ctx\.config\.yaml:1: /],
    [{}, ['--project', 'lob'], /Did you mean "lib"/],
    [{}, ['--chekc'], /unknown option/],
    [{}, ['--cwd', 'nowhere'], /nowhere is not a folder/],
  ])('exits 2 and writes nothing for %j %j', (tree, args, message) => {
    const root = folderWith({ ...TREE, ...tree });
    const { status, stderr } = ctx(root, 'index', ...args);
    expect([status, stderr, documents(root)]).toEqual([2, expect.stringMatching(message), {}]);
  });

  test('writes the same bytes with and without git, an install, a build and a cache, in any locale', () => {
    const bare = folderWith(TREE);
    ctx(bare, 'index');
    const busy = repositoryWith(TREE);
    write(busy, {
      'packages/lib/dist/index.js': 'export const other = 1;',
      'node_modules/lib/package.json': { name: 'lib', main: 'index.js' },
      'node_modules/lib/index.js': '',
    });
    ctx(busy, 'graph');
    run(busy, [process.execPath, CTX, 'index'], {
      env: { LC_ALL: 'tr_TR.UTF-8', TZ: 'Pacific/Kiritimati' },
    });
    expect(documents(busy)).toEqual(documents(bare));
  });

  test('gives the same graph on several threads, and where address space is scarce', () => {
    const chain = Array.from({ length: 1300 }, (_, i) => [
      `src/f${i}.ts`,
      `import { v${i + 1} } from './f${i + 1}'; export const v${i} = 1;`,
    ]);
    const root = folderWith({
      'package.json': { scripts: { test: 'vitest' } },
      'go.mod': 'module example.com/tool',
      'main.go': 'package main',
      // The configs are read while the other thread parses, and one of them is not named like one.
      'vitest.config.ts':
        "import { alias } from './aliases'; export default { resolve: { alias } };",
      'aliases.ts': "export const alias = { first: '/src/f0.ts' };",
      'src/first.test.ts': "import { v0 } from 'first'; test('it', v0);",
      ...Object.fromEntries(chain),
    });
    const { stdout } = ctx(root, 'graph', '--json');
    const { files } = JSON.parse(stdout);
    expect(files.filter(({ uses }) => uses.length === 1)).toHaveLength(1301);
    expect(files.find(({ path }) => path === 'src/first.test.ts').imports).toEqual(['src/f0.ts']);

    // With the modules known, the configs are read afterwards.
    write(root, {
      '.ctx/graph.cache': null,
      '.ctx/tools.cache': null,
      '.ctx/resolved.cache': null,
    });
    expect(ctx(root, 'graph', '--json').stdout === stdout).toBe(true);

    write(root, { '.ctx': null });
    const limited = run(root, [
      'bash',
      '-c',
      'ulimit -v 4000000; exec "$@"',
      '-',
      process.execPath,
      CTX,
      'graph',
      '--json',
    ]);
    expect([limited.stderr, limited.stdout === stdout]).toEqual(['', true]);
  });
});

test('ctx clean removes the documents and the cache', () => {
  const root = folderWith(TREE);
  const before = snapshot(root);
  ctx(root, 'index');
  expect(ctx(root, 'clean', '--dry-run').stdout).toContain('6 to delete');
  expect(ctx(root, 'clean').status).toBe(0);
  expect([snapshot(root), existsSync(join(root, '.ctx'))]).toEqual([before, false]);
});

test('ctx graph --json has the promised shape', () => {
  const graph = JSON.parse(ctx(folderWith(TREE), 'graph', '--json').stdout);
  expect(graph).toMatchObject({
    version: 1,
    projects: [
      { name: 'app', root: 'packages/app', dependencies: ['lib'], dependents: [], risk: 'low' },
      { name: 'lib', root: 'packages/lib', dependencies: [], dependents: ['app'], risk: 'medium' },
    ],
    unresolved: [{ file: 'packages/app/src/index.ts', specifier: './gone' }],
  });
  expect(graph.files.find(({ path }) => path === 'packages/app/src/index.ts')).toMatchObject({
    project: 'app',
    kind: 'source',
    risk: 'unknown',
    entry: null,
    imports: ['packages/lib/src/index.ts'],
    uses: [{ file: 'packages/lib/src/a.ts', symbol: 'a' }],
  });
});

test('every command has help with an example', () => {
  const names = [...ctx('/', '--help').stdout.matchAll(/^ {2}(?!help)(\w+) {2}/gm)].map(
    ([, name]) => name,
  );
  expect(names).toContain('index');
  for (const name of names)
    expect(ctx('/', name, '--help').stdout).toMatch(new RegExp(`Example:\n.*ctx ${name}`));
});
