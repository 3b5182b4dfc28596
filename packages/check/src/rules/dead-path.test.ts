import { folderWith, monorepo, repositoryWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { findingsAt, found, inText } from '../__tests__/checking';

test.each([
  [
    'Rates are in\n`packages/lib/src/tax.ts:12`.',
    '2: packages/lib/src/tax.ts does not exist. It may have moved to packages/lib/src/new/tax.ts.',
  ],
  ['| a |\n| - |\n| `packages/gone/` |', '3: packages/gone/ does not exist.'],
  ['Code is in `packages/gone`.', '1: packages/gone does not exist.'],
  ['See [`docs/setup.md`](docs/setup.md).', '1: docs/setup.md does not exist.'],
  [
    'See [it](docs/guide.md#get-started).',
    '1: docs/guide.md has no heading for #get-started. Did you mean "getting-started"?',
  ],
  ['# A\n\n[up](#b)', '3: AGENTS.md has no heading for #b.'],
  ['@docs/style.md', '1: docs/style.md does not exist.'],
])('fires on %j', async (text, expected) => {
  expect(await inText(text)).toEqual([expect.stringContaining(expected)]);
});

test.each([
  '`src/new/tax.ts`, `lib/src/index.js`, `packages/lib/src/index#a`, [a](./docs/guide.md#getting-started), [b](/docs/guide.md)',
  '`https://a.b/c.md`, [a](https://a.b/c.md), [b](mailto:a@b.c), `/api/users/1`, [c](/docs/intro)',
  '`packages/*/src/a.ts`, `packages/<name>/a.ts`, `packages/my-app/a.ts`, `docs/{a,b}.md`, `path/to/a.ts`',
  '`1.2.3`, `v1/v2`, `@x/lib/deep.js`, `react/jsx-runtime`, @x/lib, `application/json`, `config.options.ts`, `origin/main`',
  '`packages/lib/dist/index.js`, `packages/lib/generated/a.ts`, `packages/app/.env`',
  '```\npackages/gone/a.ts\n[a](gone.md)\n```',
  '`packages/next/a.ts` (planned)\n\nCreate `docs/notes.md`.\n\n## Future work\n\n- `packages/later/a.ts`',
])('is silent on %j', async (text) => {
  expect(await inText(text)).toEqual([]);
});

test("a path may be relative to the file's project", async () => {
  expect(
    await found({ 'packages/lib/src/new/AGENTS.md': '`src/index.ts`\n\n`src/gone.ts`' }),
  ).toEqual(['dead-path packages/lib/src/new/AGENTS.md:3']);
});

async function rulesFor(text, file = 'AGENTS.md') {
  const tree = monorepo(
    { core: {} },
    { 'packages/core/src/a.ts': '', 'packages/core/scripts/seed.js': '', [file]: text },
  );
  return (await findingsAt(folderWith(tree))).map(({ rule }) => rule);
}

test.each([
  'Never edit `packages/core/src/schema.ts`.',
  'Do not modify:\n\n- `packages/core/src/schema.ts`',
  'Use `packages/core/src/log.ts` instead of console.log.',
  'See `packages/core/src/log.ts` for an example.',
  'To avoid a cycle, import from `packages/core/src/log.ts`.',
  'Avoid editing `packages/core/src/log.ts` by hand.',
  '`packages/core/src/log.ts` reads the old format.',
  'The old logger still lives in `packages/core/src/log.ts`.',
  'The name is set in `packages/core/src/name.ts`.',
  'See `packages/core/src/display-name.ts`.',
  'Run `node scripts/release.js`.',
  'Run `npx tsx packages/core/src/cli.ts --all`.',
])('the wording of %j claims a path', async (text) => {
  expect(await rulesFor(text)).toEqual(['dead-path']);
});

test.each([
  'Never create `packages/core/src/index.ts`.',
  'Never edit `packages/core/src/schema.ts`; it is generated.',
  'Use `packages/core/src/a.ts` instead of `packages/core/src/log.ts`.',
  'Use `packages/core/src/a-b.ts` instead of `packages/core/src/aB.ts`.',
  'Avoid paths like `packages/core/src/utils.ts`.',
  '**Bad:** one file for all, `packages/core/src/utils.ts`',
  '`packages/core/src/utils.ts` is wrong.',
  'See `packages/core/scripts/script-name.js`, `packages/core/src/fileName.ts`, `packages/core/src/name.png` and `packages/app-name/a.ts`.',
  'See a test, `packages/core/src/b.test.ts` for example.',
  'Run `node scripts/seed.js`, `node dist/main.js`, `node server.js` or `node scripts/<task>.js`.',
])('the wording of %j claims no missing path', async (text) => {
  expect(await rulesFor(text)).toEqual([]);
});

test.each([
  ['[y](mdc:packages/core/src/gone.ts)', ['dead-path']],
  ['[y](mdc:packages/core/src/a.ts) [z](mdc:https:/a.b/c.md)', []],
])('%j in a Cursor rule', async (text, expected) => {
  expect(await rulesFor(text, '.cursor/rules/a.mdc')).toEqual(expected);
});

test.each([
  ['See the old `packages/core/src/log.ts`.', 1],
  ['# A\n\n## Legacy code\n\n- `packages/core/src/log.ts`', 1],
  ['The old `packages/core/src/log.ts` was removed.', 0],
])(
  '%j passes without history, and with one that never had the path gives %i findings',
  async (text, count) => {
    const tree = monorepo({ core: {} }, { 'packages/core/src/a.ts': '', 'AGENTS.md': text });
    expect(await findingsAt(folderWith(tree))).toEqual([]);
    expect(await findingsAt(repositoryWith(tree))).toHaveLength(count);
  },
);
