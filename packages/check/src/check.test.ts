import { commitAll, ctx, documents, linkTo, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { findingsAt, found, places, workspace } from './__tests__/checking';

const BOUNDARY = 'boundaries:\n  - { from: app, allow: [ui] }\n';
const BAN = 'bannedLibraries:\n  - { name: moment, use: date-fns, in: app }\n';

test.each([
  [
    { 'CLAUDE.md': linkTo('gone.md'), 'GEMINI.md': 'a\0' },
    ['unreadable CLAUDE.md:1', 'unreadable GEMINI.md:1'],
  ],
  [
    { 'ctx.config.yaml': 'check:\n  files: ["doc/*.md"]\nboundaries: [{ from: ap, allow: [] }]' },
    ['bad-config ctx.config.yaml:2', 'bad-config ctx.config.yaml:3'],
  ],
  [
    {
      'ctx.config.yaml': 'check: { files: ["docs/*.md"] }',
      'docs/a.md': '[a](b.md)',
      'packages/lib/fixtures/AGENTS.md': '[a](b.md)',
    },
    ['dead-path docs/a.md:1'],
  ],
  [{ 'ctx.config.yaml': 'check: { rules: { dead-path: "off" } }', 'AGENTS.md': '[a](b.md)' }, []],
  [
    {
      'AGENTS.md':
        '[a](a.md) <!-- ctx-ignore -->\n\n[b](b.md)\n\n<!-- ctx-ignore dead-path -->\n\n[c](c.md)\n\n[d](d.md) <!-- ctx-ignore cycle -->',
    },
    ['dead-path AGENTS.md:3', 'dead-path AGENTS.md:9'],
  ],
])('files, config and silencing: %j', async (tree, expected) => {
  expect(await found(tree)).toEqual(expected);
});

test('documents state the constraints, pass the check, and cannot be deleted to pass it', async () => {
  const root = repositoryWith(workspace({ 'ctx.config.yaml': BOUNDARY + BAN, 'CLAUDE.md': '' }));
  expect(await findingsAt(root)).toEqual([]);
  ctx(root, 'index');
  commitAll(root);
  expect(documents(root)['packages/app/AGENTS.md']).toContain(
    'may import only `ui`.\n- Do not import `moment`; use `date-fns`.',
  );
  expect(await findingsAt(root)).toEqual([]);

  write(root, {
    'packages/ui/INDEX.md': '<!-- ctx-ignore -->',
    'packages/ui/AGENTS.md': 'a\n<!-- ctx:end -->',
  });
  expect(places(await findingsAt(root))).toEqual([
    'stale packages/ui/AGENTS.md:2',
    'stale packages/ui/INDEX.md:1',
  ]);
  write(root, Object.fromEntries(Object.keys(documents(root)).map((path) => [path, null])));
  expect(await findingsAt(root)).toHaveLength(8);
});

test('each part of an affects entry that matches nothing is an error', async () => {
  const config = (link) => ({
    'ctx.config.yaml': `affects:\n  - ${link}\n`,
    'packages/ui/a.test.ts': '',
  });
  expect(
    await found(config("{ files: packages/lib/src, projects: ui, tests: '**/a.test.ts' }")),
  ).toEqual([]);
  expect(await found(config('{ files: gone, projects: nobody, tests: packages/lib/src }'))).toEqual(
    Array(3).fill('bad-config ctx.config.yaml:2'),
  );
});
