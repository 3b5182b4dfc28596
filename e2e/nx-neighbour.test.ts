import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  commitAll,
  git,
  monorepo,
  read,
  REPOSITORY,
  run,
  snapshot,
  succeed,
  write,
} from '@ctxgraph/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createRepository, npmInstall, pack, scratchFolders, VERSIONS } from './installs';

/** Reads and writes a version, as `@nx/js` would, at a hundredth of its install. */
const VERSION_ACTIONS = `
module.exports = class extends require('nx/release').VersionActions {
  validManifestFilenames = ['package.json'];
  async readCurrentVersionFromSourceManifest() { return { currentVersion: '1.0.0', manifestPath: '' }; }
  async readCurrentVersionOfDependency() { return { currentVersion: null, dependencyCollection: null }; }
  async updateProjectVersion(tree, version) { console.log('bumped', this.projectGraphNode.name); return []; }
  async updateProjectDependencies() { return []; }
};`;

/** Runs the tasks one by one with no hook around them, as the agents of a distributed run do. */
const AGENT = `
const { runDiscreteTasks } = require('nx/src/tasks-runner/init-tasks-runner');
const { createTaskGraph } = require('nx/src/tasks-runner/create-task-graph');
const { createProjectGraphAsync } = require('@nx/devkit');
createProjectGraphAsync().then(async (graph) => {
  const all = createTaskGraph(graph, {}, Object.keys(graph.nodes), ['agents-md'], undefined, { __overrides_unparsed__: [] });
  for (const id of ['ctx-workspace:ctx-analyze', 'lib:agents-md', 'ctx-workspace:agents-md']) {
    const results = await Promise.all(await runDiscreteTasks([all.tasks[id]], graph, all, require('./nx.json'), {}));
    if (results.flat().some(({ status }) => status === 'failure')) process.exit(1);
  }
  process.exit(0);
});`;

const TREE = monorepo(
  { app: { version: '1.0.0', private: true }, lib: { version: '1.0.0' } },
  {
    '.prettierrc': { printWidth: 100 },
    'nx.json': {
      analytics: false,
      plugins: ['./plugin.cjs'],
      namedInputs: { default: ['{projectRoot}/**/*', 'sharedGlobals'], sharedGlobals: [] },
      release: {
        projects: ['app', 'lib'],
        projectsRelationship: 'independent',
        version: { conventionalCommits: true, versionActions: './version.cjs' },
      },
    },
    'plugin.cjs': "if (process.env.MARK) require('fs').writeFileSync(process.env.MARK, '');",
    'version.cjs': VERSION_ACTIONS,
    'agent.cjs': AGENT,
    'packages/app/src/index.ts': 'export const app = 1;\n',
    'packages/lib/src/index.ts': 'export const a = 1;\n',
  },
);

const scratch = scratchFolders();
let root, before;
const bin = (name, args, env) =>
  succeed(root, [join(root, 'node_modules/.bin', name), ...args], { env });
const nx = (...args) => bin('nx', args, { NX_DAEMON: 'true' });
const affected = () => JSON.parse(nx('show', 'projects', '--affected', '--base=HEAD', '--json'));

beforeAll(() => {
  root = createRepository(scratch(), TREE);
  const prettier = JSON.parse(read(REPOSITORY, 'node_modules/prettier/package.json')).version;
  npmInstall(
    root,
    `nx@${VERSIONS.nx}`,
    `@nx/devkit@${VERSIONS.nx}`,
    `prettier@${prettier}`,
    `ctx@file:${pack(scratch())}`,
  );
  bin('prettier', ['--write', '.']);
  commitAll(root);
  before = snapshot(root);
});
afterAll(() => nx('daemon', '--stop'));

test('the first generator leaves the daemon usable, and the files formatted', () => {
  nx('show', 'projects');
  expect(nx('g', 'ctx:index')).not.toMatch(/daemon/i);
  expect([
    existsSync(join(root, '.ctx/.gitignore')),
    existsSync(join(root, '.nx/workspace-data/d/disabled')),
  ]).toEqual([false, false]);
  nx('format:check', '--all');
  expect(nx('daemon')).toContain('currently running');
  commitAll(root);
});

test('a document alone makes nothing affected or released, and the summary is heard', () => {
  for (const name of ['app', 'lib']) git(root, 'tag', `${name}@1.0.0`);
  write(root, { 'packages/app/src/index.ts': 'import "lib";\n' });
  expect(nx('affected', '-t', 'agents-md', '--base=HEAD')).toMatch(
    /ctx: \d of the documents changed/,
  );
  expect(git(root, 'status', '--porcelain')).toContain('packages/lib/AGENTS.md');
  expect(affected()).toEqual(['app']);
  git(root, 'commit', '--all', '--message', 'feat: use lib');
  expect(nx('release', 'version', '--dry-run').match(/bumped \w+/g)).toEqual(['bumped app']);
});

test("one project's task is heard too, and the documents stay out of the library's tarball", () => {
  write(root, { 'packages/lib/src/b.ts': 'export const b = 1;\n' });
  expect(nx('run', 'lib:agents-md')).toMatch(/ctx: \d of the documents changed/);
  expect(read(root, 'packages/lib/INDEX.md')).toContain('src/b.ts');
  const [{ files }] = JSON.parse(
    succeed(root, ['npm', 'pack', '--dry-run', '--json', '-w', 'lib']),
  );
  expect(files.map(({ path }) => path)).toEqual(['package.json', 'src/b.ts', 'src/index.ts']);
  git(root, 'checkout', '--', '.');
  git(root, 'clean', '--force');
});

test('a change at the root alone arrives, and so does a note that Nx ignores', () => {
  write(root, { 'README.md': 'Sells things.\n' });
  nx('affected', '-t', 'agents-md', '--base=HEAD');
  expect(read(root, 'AGENTS.md')).toMatch(/Sells things[^]*- Install:/);
  write(root, { 'AGENTS.md': `Never \`npm install\`.\n\n${read(root, 'AGENTS.md')}` });
  nx('run-many', '-t', 'agents-md');
  expect(read(root, 'AGENTS.md')).not.toContain('- Install:');
  git(root, 'checkout', '--', '.');
  git(root, 'clean', '--force');
});

test("our block and Nx's live side by side", () => {
  const theirs = succeed(root, [
    'node',
    '-p',
    "require('nx/src/ai/constants').getAgentRulesWrapped({})",
  ]);
  write(root, { 'AGENTS.md': theirs });
  nx('run-many', '-t', 'agents-md');
  expect(read(root, 'AGENTS.md').replace(theirs, '')).toMatch(
    /^\n<!-- ctx:begin -->\n\n## Workspace[^]*- Install:/,
  );
  bin('ctx', ['check'], {});
  git(root, 'checkout', '--', '.');
});

test('a distributed run fails on stale documents, and passes on true ones', () => {
  write(root, { 'packages/lib/INDEX.md': null });
  const { status, stdout, stderr } = run(root, ['node', 'agent.cjs']);
  expect([status, stdout + stderr]).toEqual([
    1,
    expect.stringContaining('out of date: packages/lib/INDEX.md'),
  ]);
  succeed(root, ['node', 'agent.cjs']);
});

test('--untrusted loads no plugin; otherwise Nx is asked through the devkit, without a daemon', () => {
  nx('daemon', '--stop');
  const MARK = join(scratch(), 'ran');
  bin('ctx', ['clean'], {});
  bin('ctx', ['graph', '--untrusted'], { MARK });
  expect(existsSync(MARK)).toBe(false);

  const devkit = join(scratch(), 'devkit');
  const entry = succeed(root, [
    'node',
    '-p',
    "path.relative('.', require.resolve('@nx/devkit'))",
  ]).trim();
  write(root, {
    [entry]: `${read(root, entry)}\nrequire('fs').writeFileSync(${JSON.stringify(devkit)}, '');`,
  });
  bin('ctx', ['graph'], { MARK, NX_DAEMON: 'true' });
  expect([existsSync(MARK), existsSync(devkit)]).toEqual([true, true]);
  expect(nx('daemon')).toContain('not running');
});

test('clean --all gives the bytes back', () => {
  bin('ctx', ['clean', '--all'], {});
  expect(snapshot(root)).toEqual({ ...before, 'packages/app/src/index.ts': 'import "lib";\n' });
});
