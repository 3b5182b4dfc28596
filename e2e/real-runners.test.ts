import { delimiter, join } from 'node:path';
import { buildGraph } from '@ctxgraph/graph';
import {
  commitAll,
  CTX,
  ctx,
  environment,
  linkTo,
  read,
  repositoryWith,
  run,
  write,
} from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { beforeAll, expect, test } from 'vitest';
import { install, scratchFolders, VERSIONS } from './installs';
import { LAYOUTS, treeOf } from './runner-layouts';

const scratch = scratchFolders();
const NODE = `node-${process.platform}-${process.arch}`;
const BUN = `@oven/bun-${process.platform}-${process.arch}`;
let installed;
/** Holds the runners that need the newer Node. */
let newer;

beforeAll(() => {
  installed = scratch();
  write(installed, { 'package.json': {}, '.git/keep': '' });
  install(
    installed,
    'npm',
    `jest@${VERSIONS.jest}`,
    `vitest@${VERSIONS.vitest}`,
    `mocha@${VERSIONS.mocha}`,
    `@playwright/test@${VERSIONS.playwright}`,
    `@nx/jest@${VERSIONS.nxJest}`,
    `nx@${VERSIONS.nxJest}`,
    `${NODE}@${VERSIONS.node}`,
    `${BUN}@${VERSIONS.bun}`,
  );
  newer = scratch();
  write(newer, { 'package.json': {}, '.git/keep': '' });
  install(newer, 'npm', `vitest@${VERSIONS.newerVitest}`, `ava@${VERSIONS.ava}`);
});

/** Links the install that has the runners which a workspace declares. */
function linkRunners(root) {
  const { vitest, ava } = JSON.parse(read(root, 'package.json')).devDependencies ?? {};
  const home = ava || vitest === VERSIONS.newerVitest ? newer : installed;
  write(root, { node_modules: linkTo(join(home, 'node_modules')) });
  return root;
}

const HEADS = {
  globals: '',
  node: "const { it } = require('node:test');",
  bun: "const { it } = require('bun:test');",
  ava: "const test = require('ava').default;\nconst it = (title, body) => test(title, (t) => { body(); t.pass(); });",
  playwright: "const { test: it } = require('@playwright/test');",
};

function workspace(scripts, path, head, tree = {}) {
  const toRoot = '../'.repeat(path.split('/').length - 1) || './';
  const root = repositoryWith({
    '.gitignore': 'node_modules\n.nx\ntest-results\n',
    'package.json': { name: 'shop', scripts },
    'src/pay.js': 'exports.pay = () => 1;\n',
    [path]: `${HEADS[head]}\nconst { pay } = require('${toRoot}src/pay.js');\nit('pays in full', () => { if (pay() !== 1) throw Error('broken'); });\n`,
    ...tree,
  });
  return linkRunners(root);
}

function inShell(root, command, binary) {
  const env = binary && {
    PATH: [join(installed, 'node_modules', binary, 'bin'), environment().PATH].join(delimiter),
  };
  return run(root, command, { env });
}

const RUN = [process.execPath, CTX, 'tests', 'src/pay.js', '--run'];
const OTHER = "it('unrelated', () => { throw Error('unrelated'); });";

const declaring = (devDependencies, test) => ({
  'package.json': { name: 'shop', scripts: { test }, devDependencies },
});

const SCRIPTS = [
  [
    'an inline project of Vitest 5',
    {},
    'checks/pay.js',
    'globals',
    {
      ...declaring({ vitest: VERSIONS.newerVitest }, 'vitest -p unit'),
      'vitest.config.mjs':
        "export default { test: { globals: true, include: ['checks/*'], projects: [{ test: { name: 'unit' } }] } };",
      'checks/other.js': OTHER,
    },
    NODE,
  ],
  ...['ava', "ava --no-worker-threads --node-arguments='--require ./boot.js'"].map((script) => [
    `the script ${script}`,
    {},
    'test/[id]/pay.js',
    'ava',
    {
      ...declaring({ ava: VERSIONS.ava }, script),
      'boot.js': 'globalThis.isBooted = true;',
      'test/other.js': HEADS.ava + OTHER,
      ...(script !== 'ava' && { 'src/pay.js': 'exports.pay = () => Number(isBooted);' }),
    },
    NODE,
  ]),
  [
    'a Playwright project that must be asked for',
    { test: 'playwright test' },
    'slow/pay.spec.js',
    'playwright',
    {
      'playwright.config.js':
        "module.exports = { projects: [{ testDir: 'e2e' }, { name: 'slow', testDir: 'slow', default: false }] };",
      'e2e/other.spec.js': HEADS.playwright + OTHER,
    },
  ],
  [
    'a second Jest config',
    { test: 'jest', 'test:e2e': 'jest --config test/jest-e2e.json' },
    'test/pay.e2e-spec.js',
    'globals',
    {
      'jest.config.js': "module.exports = { rootDir: 'src' };",
      'test/jest-e2e.json': { testRegex: '.e2e-spec.js$' },
    },
  ],
  [
    'node --test on Node 22 under [id]/',
    { test: 'node --test' },
    'src/[id]/pay.test.js',
    'node',
    {},
    NODE,
  ],
  ['node --test on this Node under [id]/', { test: 'node --test' }, 'src/[id]/pay.test.js', 'node'],
  ['node --test on Node 22', { test: 'node --test' }, 'src/pay.test.js', 'node', {}, NODE],
  ['node --test with paths of its own', { test: 'node --test test/*.js' }, 'test/pay.js', 'node'],
  [
    "Nx's Jest executor under +state/",
    {},
    'libs/cart/+state/pay.spec.js',
    'globals',
    {
      'nx.json': { analytics: false },
      'libs/cart/project.json': {
        name: 'cart',
        targets: {
          test: {
            executor: '@nx/jest:jest',
            cache: true,
            options: { jestConfig: 'libs/cart/jest.config.js', passWithNoTests: true },
          },
        },
      },
      'libs/cart/jest.config.js': 'module.exports = {};',
      'libs/cart/other.spec.js': OTHER,
    },
  ],
  [
    'vitest run --changed',
    { test: 'vitest run --globals --changed' },
    'src/pay.test.js',
    'globals',
  ],
  [
    'an option of Jest that takes a list',
    { test: 'jest --modulePathIgnorePatterns=dist' },
    'src/pay.test.js',
    'globals',
    { 'src/other.test.js': OTHER },
  ],
  [
    'vitest run --silent',
    { test: 'vitest run --globals --silent' },
    'src/pay.test.js',
    'globals',
    { 'src/other.test.js': OTHER },
  ],
  [
    'playwright test --project x',
    { test: 'playwright test --project x' },
    'e2e/(shop)/pay.spec.js',
    'playwright',
    {
      'playwright.config.js': "module.exports = { projects: [{ name: 'x' }] };",
      'e2e/other.spec.js': HEADS.playwright + OTHER,
    },
  ],
  [
    'a build before the runner',
    { pretest: 'node build.js', test: 'export PAYS=1 && node --test test/*.js' },
    'test/pay.js',
    'node',
    {
      '.gitignore': 'node_modules\ndist',
      'build.js': "require('fs').cpSync('src', 'dist', { recursive: true });",
      'test/pay.js': `${HEADS.node}\nit('pays in full', () => require('assert').equal(require('../dist/pay.js').pay(), process.env.PAYS));`,
    },
  ],
  [
    'coverage thresholds in Jest',
    { test: 'jest --coverage' },
    'src/pay.test.js',
    'globals',
    {
      'src/other.js': 'other();',
      'jest.config.json': {
        collectCoverageFrom: ['src/*'],
        coverageThreshold: { global: { lines: 100 } },
      },
    },
  ],
  ['coverage in Vitest', { test: 'vitest run --globals --coverage' }, 'src/pay.test.js', 'globals'],
  ['only a watcher', { 'test:watch': 'vitest --globals --watch' }, 'src/pay.test.js', 'globals'],
  [
    'Mocha with paths of its own',
    { test: "mocha --reporter spec 'src/*.spec.js'" },
    'src/pay.spec.js',
    'globals',
    { 'src/other.spec.js': OTHER },
  ],
  [
    'bun test',
    { test: 'bun test' },
    'src/[id]/pay.test.js',
    'bun',
    { 'src/other.test.js': HEADS.bun + OTHER },
    BUN,
  ],
];
/** One for each runner. */
const USUAL =
  /second Jest|Node 22 under|--changed|playwright|Mocha|bun|a build|Vitest 5|script ava/;

test.each(SCRIPTS.filter(([name]) => process.env.CTX_LONG_HISTORY || USUAL.test(name)))(
  'with %s, the test passes and fails with its code',
  (_, scripts, path, head, tree, binary) => {
    const root = workspace(scripts, path, head, tree);
    expect(inShell(root, RUN, binary)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('1 test file ran and passed'),
    });

    write(root, { 'src/pay.js': 'exports.pay = () => 0;\n' });
    commitAll(root);
    const [command] = JSON.parse(ctx(root, 'tests', 'src/pay.js', '--json').stdout).commands;
    for (const { status, stdout, stderr } of [
      inShell(root, RUN, binary),
      inShell(root, ['sh', '-c', command], binary),
    ]) {
      expect(stdout + stderr).toContain('pays in full');
      expect(status).toBe(1);
    }
  },
);

test.each([
  [
    'did not run',
    { test: 'jest --passWithNoTests' },
    {
      'jest.config.js':
        "module.exports = { testPathIgnorePatterns: [require('fs').readFileSync('skip.txt', 'utf8')] };",
      'skip.txt': 'pay',
    },
  ],
  [
    'skipped in full',
    { test: 'vitest run --globals' },
    { 'src/pay.test.js': "import './pay.js';\nit.skip('later', () => {});" },
  ],
  [
    'not known to have run',
    { test: 'mocha src/*.test.js' },
    {
      'src/pay.test.js': "require('./pay.js'); it('a', () => {}); it('b', () => process.exit(0));",
    },
  ],
  [
    'failed',
    { test: 'mocha --pass-on-failing-test-suite src/*.test.js' },
    {
      'src/pay.test.js':
        "require('./pay.js'); it('a', () => {}); it('b', () => { throw Error(); });",
    },
  ],
  ['not known to have run', { test: 'node own-runner.js' }, { 'own-runner.js': '' }],
  [
    'failed',
    { test: 'node hide.js jest' },
    {
      'src/pay.js': 'exports.pay = () => 0;',
      'hide.js': "require('child_process').spawnSync(process.argv[2], process.argv.slice(3));",
    },
  ],
])(
  'a command that exits 0 is no pass when a test is reported as "%s"',
  (verdict, scripts, tree) => {
    const { status, stderr } = inShell(workspace(scripts, 'src/pay.test.js', 'globals', tree), RUN);
    expect(stderr).toContain(`\n${verdict}: src/pay.test.js`);
    expect(status).toBe(1);
  },
);

test('a file in which AVA skips every test is no pass', () => {
  const root = workspace({}, 'src/pay.test.js', 'ava', {
    ...declaring({ ava: VERSIONS.ava }, 'ava'),
    'src/pay.test.js': "require('./pay.js');\nrequire('ava').default.skip('later', () => {});",
  });
  expect(inShell(root, RUN, NODE)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('skipped in full: src/pay.test.js'),
  });
});

test.each(LAYOUTS.map((layout) => [layout.name, layout]))(
  '%s runs the files that we say, after the setup that we say',
  async (_, layout) => {
    const root = linkRunners(repositoryWith(treeOf(layout)));
    const folder = layout.folder ?? '.';
    const { status, stdout, stderr } = inShell(join(root, folder), ['npm', 'test'], NODE);
    expect(status, stdout + stderr).toBe(0);
    const theirs = read(root, 'ran.log').trim().split('\n').sort();

    const { suites, files } = await buildGraph(await readWorkspace(root), { writeCache: false });
    const ours = suites
      .filter((suite) => suite.folder === folder && suite.start.target === 'test')
      .flatMap(({ tests }) => tests)
      .map((path) => [path, ...files.get(path).loads].join(' '));
    expect(ours.sort()).toEqual(theirs);
  },
);

test('the command that the documents give for a bare vitest ends on a terminal', () => {
  const root = workspace({ test: 'vitest --globals' }, 'src/pay.test.js', 'globals');
  ctx(root, 'index');
  const [, command] = /- Test: `(.*)`/.exec(read(root, 'AGENTS.md'));
  // Vitest watches if its input is a terminal, and then starts with DEV instead of RUN.
  write(root, {
    'terminal.cjs': 'process.stdin.isTTY = true; process.stdin.setRawMode = () => {};',
  });
  const env = { NODE_OPTIONS: `--require ${join(root, 'terminal.cjs')}` };
  const { status, stdout } = run(root, ['sh', '-c', command], { env });
  expect(stdout).toMatch(/RUN [^]*1 passed/);
  expect(status).toBe(0);
});

test('--suites also runs a suite that imports nothing of the change', () => {
  const root = workspace(
    { test: 'node --test', start: 'node src/main.js' },
    'src/pay.test.js',
    'node',
    {
      'src/main.js': "console.log(require('./pay.js').pay() + 1);",
      'test/start.test.js': `${HEADS.node}\nit('prints', () => require('assert').equal(+require('child_process').execSync('npm start --silent'), 1));`,
    },
  );
  expect([inShell(root, RUN).status, inShell(root, [...RUN, '--suites']).status]).toEqual([0, 1]);
});
