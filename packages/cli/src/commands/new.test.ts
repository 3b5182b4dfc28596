import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { CTX, ctx, git, monorepo, read, repositoryWith, succeed, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const TREE = monorepo(
  {
    lib: { scripts: { test: 'vitest run' } },
    app: { dependencies: { lib: '*' }, scripts: { test: 'vitest run' } },
    other: {},
  },
  {
    'packages/lib/src/index.ts': 'export const tax = 1;\n',
    'packages/lib/src/rest.ts': '',
    'packages/lib/src/tax.test.ts': '',
    'packages/app/src/index.ts': "import { tax } from 'lib';\nexport const total = tax;\n",
    '.github/CODEOWNERS': '/packages/lib/ @core\n/packages/app/ @shop\n/packages/other/ @nobody\n',
    'doc/adr/0001-floats.md':
      '# 1. Use floats\n\nDate: 2020-01-01\n\n## Status\n\nSuperseded by [2](0002-cents.md)\n\n## Why\n\nIn `lib`.\n',
    'doc/adr/0002-cents.md':
      '# 2. Use cents\n\nDate: 2020-02-02\n\n## Status\n\nAccepted\n\n## Why\n\nSee `packages/lib/src/index.ts`.\n',
  },
);
const hook = (root, event) =>
  succeed(root, ['node', CTX, 'hook'], {
    input: JSON.stringify({ cwd: root, session_id: 's', ...event }),
  });

test('a live record reaches the code that it names', () => {
  const root = repositoryWith(TREE);
  ctx(root, 'index');
  expect(read(root, 'packages/lib/AGENTS.md')).toContain(
    '## Records that apply\n\n- [Use cents](../../doc/adr/0002-cents.md) (decision, accepted)\n\n',
  );
  expect(read(root, 'packages/app/AGENTS.md')).not.toContain('Records');
  expect(read(root, 'doc/adr/INDEX.md')).toContain(
    '- [Use floats](0001-floats.md): superseded, 2020-01-01\n',
  );
  expect(read(root, 'AGENTS.md')).toContain('- Decisions: [`doc/adr`](doc/adr/INDEX.md)');

  const [named, beside] = JSON.parse(
    ctx(root, 'impact', 'packages/lib/src/index.ts', 'packages/lib/src/rest.ts', '--json').stdout,
  ).targets;
  expect([named.records.map(({ title }) => title), named.owners, beside.records]).toEqual([
    ['Use cents'],
    ['@core', '@shop'],
    [],
  ]);
  expect(ctx(root, 'pack', 'lib').stdout).toContain(
    '`doc/adr/0002-cents.md` (decision, accepted): Use cents',
  );
  expect(
    hook(root, {
      hook_event_name: 'PostToolUse',
      tool_name: 'Edit',
      tool_input: { file_path: 'packages/lib/src/index.ts' },
    }),
  ).toContain('Use cents');

  write(root, { 'doc/adr/README.md': '- [Cents](0002-cents.md)\n' });
  ctx(root, 'index');
  expect([
    existsSync(join(root, 'doc/adr/INDEX.md')),
    read(root, 'AGENTS.md').includes('(doc/adr/README.md)'),
  ]).toEqual([false, true]);
});

test('a new decision follows those that exist', () => {
  const root = repositoryWith(TREE);
  expect(ctx(root, 'new', 'decision', "Don't round", '--for', 'app').stdout).toContain(
    'created: doc/adr/0003-dont-round.md',
  );
  expect(read(root, 'doc/adr/0003-dont-round.md')).toMatch(
    /^# 3\. Don't round\n\nDate: \d{4}-\d\d-\d\d\n\nApplies to: `app`\n\n## Status\n\nProposed\n\n## Why\n$/,
  );
  ctx(root, 'index');
  expect(read(root, 'packages/app/AGENTS.md')).toContain('0003-dont-round.md');
  expect(ctx(root, 'new', 'decision', '?').status).toBe(2);
  expect(ctx(root, 'new', 'spec', 'A', '--for', 'nothing').status).toBe(2);
});

test('a plan is filled from the graph, and its next step reaches the start of a session', () => {
  const root = repositoryWith(TREE);
  const path = /created: (.*)/.exec(ctx(root, 'new', 'plan', 'New tax', '--for', 'lib').stdout)[1];
  expect(path).toMatch(/^docs\/plans\/\d{4}-\d\d-\d\d-new-tax\.md$/);
  expect(read(root, path)).toMatch(
    /Phase 1: `lib`[^]*Acceptance: `npm run test -w lib` passes[^]*Phase 2: `app`/,
  );
  expect(ctx(root, 'new', 'plan', 'New tax')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exists already'),
  });
  ctx(root, 'index');
  expect(read(root, 'AGENTS.md')).toContain('Next step: Make the change in `lib`.');
  write(root, { [path]: read(root, path).replace('[ ]', '[x]') });
  expect(hook(root, { hook_event_name: 'SessionStart' })).toContain(
    'Next step: Acceptance: `npm run test -w lib` passes.',
  );
});

test('a baseline is recorded only while the check has no error', () => {
  const root = repositoryWith({
    ...TREE,
    'AGENTS.md': '`doc/gone.md`',
    'packages/other/src/index.ts': "import '../../lib/src';",
  });
  expect([ctx(root, 'new', 'baseline', 'All').status, git(root, 'status', '--porcelain')]).toEqual([
    1,
    '',
  ]);
  write(root, { 'AGENTS.md': null });
  ctx(root, 'new', 'baseline', 'All');
  expect(read(root, 'doc/adr/0003-baseline-all.md')).toMatch(
    /0 errors and 1 warning[^]*- `other`[^]*`packages\/other\/src\/index.ts:1`, cross-package-import/,
  );
  ctx(root, 'index');
  expect([
    ctx(root, 'check').status,
    read(root, 'packages/other/AGENTS.md').includes('Baseline'),
  ]).toEqual([0, false]);
});

test("records in a site's MDX are followed, and get no index", () => {
  const root = repositoryWith(
    monorepo({ lib: {} }, { 'docs/rfcs/0001-roles.mdx': '---\ntitle: Roles\n---\n\n## Summary\n' }),
  );
  expect(ctx(root, 'new', 'spec', 'Keys').status).toBe(0);
  ctx(root, 'index');
  expect(readdirSync(join(root, 'docs/rfcs'))).toEqual(['0001-roles.mdx', '0002-keys.mdx']);
  expect(read(root, 'AGENTS.md')).toContain('Specs: [`docs/rfcs`](docs/rfcs)');
});
