import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  commitAll,
  ctx,
  CTX,
  folderWith,
  git,
  monorepo,
  read,
  succeed,
  write,
} from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const API = 'packages/api/src/index.ts';
const TREE = monorepo(
  { api: { scripts: { test: 'vitest run' } }, web: { dependencies: { api: '*' } }, tool: {} },
  {
    [API]:
      "export function pay(cents: number) { return cents; }\nexport function refund() {}\nexport * from './tax';\n",
    'packages/api/src/tax.ts':
      'export function tax(cents: number): number { return cents; }\nexport const RATE = 1;\n',
    'packages/api/src/log.ts': 'export function log() {}\n',
    'packages/api/src/pay.test.ts': '',
    'packages/web/src/index.ts': "import { pay } from 'api';\npay(1);\n",
    'docs/a.md': 'A\n',
  },
);

/** In a folder of its own, since the worktrees stand beside it. */
function repository() {
  const root = join(folderWith({}), 'shop');
  write(root, TREE);
  git(root, 'init', '--quiet', '--initial-branch=main');
  ctx(root, 'index');
  commitAll(root);
  return root;
}
const hook = (cwd, event) =>
  succeed(cwd, ['node', CTX, 'hook'], {
    input: JSON.stringify({ cwd, session_id: 's', ...event }),
  });

test('three lanes work, one strays, two clash, and all merge', () => {
  const root = repository();
  expect(ctx(root, 'lane', 'add', 'web=web', 'api=packages/api', 'docs=docs/**').stdout).toMatch(
    /Lane web[^]*lane api: packages\/web\/src\/index.ts uses[^]*Lane api[^]*index.ts: pay \(lane web\)[^]*npm run test -w api/,
  );
  const [web, api, docs] = JSON.parse(ctx(root, 'lane', 'list', '--json').stdout).lanes.map(
    ({ path }) => path,
  );
  expect(hook(api, { hook_event_name: 'SessionStart' })).toContain('Lane api');

  write(docs, { 'docs/b.md': 'B\n', 'packages/web/src/nav.ts': '', 'package-lock.json': {} });
  expect(
    hook(docs, {
      hook_event_name: 'PostToolUse',
      tool_name: 'Write',
      tool_input: { file_path: 'packages/web/src/nav.ts' },
    }),
  ).toContain('outside your lane docs');
  const cart = (imports) => ({
    'packages/web/src/cart.ts': `import { ${imports} } from 'api';\nexport const all = [${imports}];\n`,
  });
  write(web, {
    ...cart('refund, tax, RATE'),
    'packages/web/src/a.ts': "import '../../api/src/log';\n",
  });
  write(api, {
    [API]:
      "export function pay(cents: number) { return cents; }\nexport * from './tax';\nexport const RATE = 1;\n",
    'packages/api/src/tax.ts':
      'export function tax(cents: number, region: string): number { return cents; }\n',
  });
  git(api, 'mv', 'packages/api/src/log.ts', 'packages/api/src/logger.ts');
  for (const lane of [web, api]) ctx(lane, 'index');
  commitAll(api);
  expect(ctx(root, 'lane', 'check')).toMatchObject({
    status: 1,
    stdout: `stray: docs changes packages/web/src/nav.ts, which is in the lane web.
clash: api moves packages/api/src/log.ts to packages/api/src/logger.ts, which web uses in packages/web/src/a.ts.
clash: api removes refund from ${API}, which web uses in packages/web/src/cart.ts.
clash: api changes tax in packages/api/src/tax.ts in a way that breaks callers, which web uses in packages/web/src/cart.ts.
Merge in this order: api, docs, web.
`,
  });
  expect(['api', 'docs'].map((name) => ctx(root, 'lane', 'remove', name).stderr)).toEqual([
    expect.stringContaining('commits that main lacks'),
    expect.stringContaining('not committed'),
  ]);

  write(docs, { 'packages/web/src/nav.ts': null });
  write(web, { ...cart('RATE'), 'packages/web/src/a.ts': null });
  for (const lane of [web, docs]) commitAll(lane);
  expect(ctx(web, 'lane', 'check').status).toBe(0);
  git(root, 'merge', '--squash', 'lane/docs');
  commitAll(root);
  for (const name of ['api', 'web'])
    git(root, 'merge', '--no-edit', '--strategy-option=ours', `lane/${name}`);
  expect(ctx(root, 'lane', 'remove', 'api', 'wbe').stderr).toContain('There is no lane "wbe"');
  expect(ctx(root, 'lane', 'remove', 'api', 'docs', 'web').status).toBe(0);
  expect([git(root, 'branch'), existsSync(`${root}.lanes`), read(root, 'docs/b.md')]).toEqual([
    '* main',
    false,
    'B\n',
  ]);
});

test('a closed entry and a dropped star clash, and removal spares secrets but not a squash', () => {
  const root = repository();
  write(root, {
    '.gitignore': '.env\n',
    [API]: "export * from 'outside';\nexport const own = 1;\n",
    'packages/web/src/index.ts': "import { Far } from 'api';\nimport 'api/src/log';\n",
  });
  commitAll(root);
  ctx(root, 'lane', 'add', 'web=web', 'api=api');
  const api = `${root}.lanes/api`;
  write(api, { [API]: 'export const own = 0;\n' });
  commitAll(api);
  write(api, {
    [API]: 'export const own = 1;\n',
    'packages/api/package.json': { name: 'api', exports: './src/index.ts' },
    '.env': 'A=1',
  });
  commitAll(api);
  expect(ctx(root, 'lane', 'check').stdout).toMatch(
    /api removes Far from[^]*api takes api\/src\/log out of/,
  );
  expect(ctx(api, 'impact', '--base', 'main').stdout).toMatch(
    /breaking: .*#\* from outside was removed. Imported by packages\/web/,
  );

  git(root, 'merge', '--squash', 'lane/api');
  commitAll(root);
  write(root, { [API]: '' });
  commitAll(root);
  expect(ctx(root, 'lane', 'remove', 'api').stderr).toContain('this version of .env');
  write(api, { '.env': null });
  expect(ctx(root, 'lane', 'remove', 'api').status).toBe(0);
});

test('lanes that overlap are refused, and a failure leaves none', () => {
  const root = repository();
  expect(ctx(root, 'lane', 'add', 'a=api', 'b=packages/*/src/tax.ts').stderr).toContain(
    'a and b overlap in packages/api/src/tax.ts',
  );
  expect(ctx(root, 'lane', 'add', 'a=api', 'b=**/*.css').stderr).toContain(
    'overlap in a new packages/api/x.css',
  );
  git(root, 'branch', 'lane/b/taken');
  expect(ctx(root, 'lane', 'add', 'a=api', 'b=web')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('No lane was made'),
  });
  expect([
    git(root, 'branch', '--list', 'lane/a'),
    existsSync(`${root}.lanes`),
    ctx(root, 'lane', 'list').stdout,
  ]).toEqual(['', false, 'There are no lanes.\n']);
  expect(ctx(root, 'lane', 'suggest', 'web', 'tool', 'api').stdout).toMatch(
    /lane add api=api tool=tool\n\nWave 2[^]*web: web; uses api/,
  );
});

test('a test that takes a whole module is no user of each of its names', () => {
  const root = repository();
  write(root, { 'packages/web/src/a.test.ts': "import * as api from 'api';\nspyOnAll(api);\n" });
  commitAll(root);
  expect(ctx(root, 'lane', 'add', 'web=web', 'api=api').stdout).toContain(': pay (lane web)');
  write(`${root}.lanes/api`, { [API]: TREE[API].replace('refund', 'repay') });
  expect(ctx(root, 'lane', 'check').status).toBe(0);
});

test.each(['--assume-unchanged', '--skip-worktree'])('an edit under %s strays too', (flag) => {
  const root = repository();
  ctx(root, 'lane', 'add', 'api=api');
  const api = `${root}.lanes/api`;
  git(api, 'update-index', flag, 'docs/a.md');
  expect(ctx(root, 'lane', 'check').status).toBe(0);
  write(api, { 'docs/a.md': 'B\n' });
  expect(ctx(root, 'lane', 'check').stdout).toContain('stray: api changes docs/a.md');
});

test.each(['refund', 'refund as repay'])('a new re-export of %s clashes with its removal', (as) => {
  const root = repository();
  ctx(root, 'lane', 'add', 'web=web', 'api=api');
  write(`${root}.lanes/web`, { 'packages/web/src/money.ts': `export { ${as} } from 'api';\n` });
  write(`${root}.lanes/api`, { [API]: TREE[API].replace('export function refund() {}\n', '') });
  expect(ctx(root, 'lane', 'check')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(
      `api removes refund from ${API}, which web uses in packages/web/src/money.ts`,
    ),
  });
});
