import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  commitAll,
  documents,
  git,
  monorepo,
  read,
  REPOSITORY,
  run,
  succeed,
  write,
} from '@ctxgraph/testing';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { createRepository, npmInstall, pack, scratchFolders, VERSIONS } from './installs';

/** Stands in for the Nx plugin of another language. */
const GO_PLUGIN = `
exports.createNodes = exports.createNodesV2 = ['**/go.mod', (files) => files.map((file) => {
  const root = file.slice(0, -'/go.mod'.length);
  const targets = { test: { command: 'echo go test && true', options: { cwd: root } } };
  return [file, { projects: { [root]: { name: root.split('/')[1], targets } } }];
})];
exports.createDependencies = () => [{ source: 'api', target: 'store', type: 'static', sourceFile: 'go/api/main.go' }];
console.log('noise from a plugin');
`;

const TREE = monorepo(
  {
    app: { nx: { implicitDependencies: ['api'] } },
    lib: { scripts: { test: 'node --test' }, nx: { tags: ['shared'] } },
  },
  {
    'nx.json': { analytics: false, plugins: ['./go-plugin.cjs'] },
    'go-plugin.cjs': GO_PLUGIN,
    'CLAUDE.md': 'Rules\n',
    'go/api/go.mod': '',
    'go/api/main.go': '',
    'go/store/go.mod': '',
    'go/store/store.go': '',
    'packages/app/src/index.ts': "import { a } from 'lib';",
    'packages/lib/src/index.ts': 'export const a = 1;',
    'packages/lib/a.test.js': "require('node:test')('passes', () => {});",
    'packages/lib/other.test.js': "require('node:test')('is the other', () => {});",
  },
);

const scratch = scratchFolders();
let root, tarball;
const nx = (...args) => run(root, [join(root, 'node_modules/.bin/nx'), ...args]);
const ctx = (...args) => run(root, [join(root, 'node_modules/.bin/ctx'), ...args]);

beforeAll(() => {
  tarball = pack(scratch());
  root = createRepository(scratch(), TREE);
  npmInstall(root, `nx@${VERSIONS.nx}`, `ctx@file:${tarball}`);
  commitAll(root);
});

beforeEach(() => {
  git(root, 'checkout', '--', '.');
  git(root, 'clean', '--force', '-d');
});

function expectSameAsCommand() {
  expect(nx('g', 'ctx:index')).toMatchObject({ status: 0 });
  expect(ctx('index', '--check')).toMatchObject({
    status: 0,
    stdout: '15 documents up to date.\n',
    stderr: '',
  });
}

describe('nx g ctx:index, without @nx/devkit', () => {
  test('writes what the command does', () => {
    expect(existsSync(join(root, 'node_modules/@nx/devkit'))).toBe(false);
    expectSameAsCommand();
  });

  test("knows from Nx's graph about tags, implicit dependencies and other languages", () => {
    nx('g', 'ctx:index');
    expect(read(root, 'INDEX.md')).toContain('Tags: `shared`.');
    expect(read(root, 'go/api/AGENTS.md')).toContain(
      '- Used by (fan-in 1): `app` (declared only)\n- Uses (fan-out 1): `store`\n',
    );
    expect(read(root, 'go/api/AGENTS.md')).toContain('- Test: `npx nx test api`');
    expect(JSON.parse(ctx('graph', '--json').stdout).projects).toHaveLength(4);
  });

  test('writes commands that run', () => {
    nx('g', 'ctx:index');
    const [all, one] = [
      ...read(root, 'packages/lib/AGENTS.md').matchAll(/^- Test.*: `(.*)`/gm),
    ].map(([, command]) => succeed(root, ['sh', '-c', command]));
    expect(all).toContain('is the other');
    expect(one).toContain('passes');
    expect(one).not.toContain('is the other');
  });

  test('takes --project and --dry-run', () => {
    expect(nx('g', 'ctx:index', '--dry-run').stdout).toContain('CREATE packages/app/AGENTS.md');
    expect(git(root, 'status', '--porcelain')).toBe('');
    nx('g', 'ctx:index', '--project', 'lib');
    expect(Object.keys(documents(root))).toEqual([
      'CLAUDE.md',
      'packages/lib/AGENTS.md',
      'packages/lib/CLAUDE.md',
      'packages/lib/INDEX.md',
    ]);
  });

  test('fails for a damaged document, after writing the others', () => {
    write(root, { 'AGENTS.md': '<!-- ctx:end -->\n' });
    const { status, stderr } = nx('g', 'ctx:index');
    expect([status, stderr]).toEqual([1, expect.stringContaining('AGENTS.md:1:')]);
    expect(existsSync(join(root, 'INDEX.md'))).toBe(true);
  });
});

describe('the plugin', () => {
  test('is registered by the first nx g ctx:index, and covers projects that it cannot see', () => {
    nx('g', 'ctx:index');
    expect(JSON.parse(read(root, 'nx.json')).plugins).toContainEqual({
      plugin: 'ctx/plugin',
      options: { targetName: 'agents-md' },
    });
    const written = documents(root);
    write(root, { 'go/api/AGENTS.md': null, 'packages/app/INDEX.md': null });
    expect(nx('run-many', '-t', 'agents-md').status).toBe(0);
    expect(documents(root)).toEqual(written);

    const alone = nx('run', 'lib:agents-md', '--excludeTaskDependencies');
    expect([alone.status === 0, alone.stdout + alone.stderr]).toEqual([
      false,
      expect.stringContaining('in the same run'),
    ]);
  });

  test('fails a run, cached or not, that meets a damaged document', () => {
    nx('g', 'ctx:init', '--targetName=docs');
    write(root, { 'packages/lib/AGENTS.md': '<!-- ctx:end -->\n' });
    const { status, stdout, stderr } = nx('docs', 'lib');
    expect([status, stdout + stderr]).toEqual([
      1,
      expect.stringContaining('packages/lib/AGENTS.md:1:'),
    ]);
  });

  test('is registered by nx add, and nx sync keeps the documents', () => {
    expect(nx('add', `ctx@file:${tarball}`).status).toBe(0);
    expect(nx('sync:check').status).toBe(1);
    expect(nx('sync').status).toBe(0);
    expect(ctx('index', '--check').status).toBe(0);
  });
});

test('a failing Nx plugin is an error, not a different set of documents', () => {
  write(root, { 'go-plugin.cjs': "throw new Error('no go toolchain');" });
  expect(ctx('index')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no go toolchain'),
  });
});

test('the API is typed', () => {
  expectSameAsCommand();
  write(root, {
    'use.mts': `import { index, readGraph, type GraphJson } from 'ctx';
const graph: GraphJson = await readGraph();
const { changes } = await index({ dryRun: true });
console.log(graph.projects.length, changes.length);`,
  });
  succeed(root, [
    join(REPOSITORY, 'node_modules/.bin/tsc'),
    '--strict',
    '--skipDefaultLibCheck',
    '--module',
    'nodenext',
    'use.mts',
  ]);
  // The root index lists the new script.
  expect(succeed(root, ['node', 'use.mjs'])).toBe('4 1\n');
});
