import { folderWith, linkTo, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { graphAt, SHOP } from './__tests__/asking';
import { estimateTokens, packFor } from './pack';
import { subjectOf } from './targets/targets';

const RULES = {
  'AGENTS.md': 'Never round twice.\n\n<!-- ctx:begin -->\ngenerated\n<!-- ctx:end -->\n',
};

async function pack(targets, budget, tree = RULES) {
  const root = folderWith({ ...SHOP, ...tree });
  const graph = await graphAt(root);
  return packFor(graph, await subjectOf(graph, { targets, cwd: root }), budget);
}

test('a pack holds rules, the target, signatures, callers, tests and commands', async () => {
  const { text, included, omitted } = await pack(['packages/app/src/pay.ts']);
  expect([included.map(({ kind }) => kind), omitted]).toEqual([
    ['command', 'target', 'rules', 'related', 'signatures', 'test'],
    [],
  ]);
  expect(text).toContain('export function gross() …');
  expect(text).toContain('Never round twice.');
  expect(text).not.toMatch(/generated|net\(\)/);
  expect((await pack(['packages/lib/src/tax.ts#gross'])).text).toContain(
    '2: export const pay = () => gross();',
  );
});

test.each([100, 150, 220, 300])(
  'a budget of %i is kept, and what is left out is said',
  async (budget) => {
    const long = {
      ...RULES,
      'packages/lib/src/rates.ts': `export function rate() {\n${'  step();\n'.repeat(200)}}`,
    };
    const { text, omitted } = await pack(['packages/lib/src/rates.ts'], budget, long);
    expect(estimateTokens(text)).toBeLessThanOrEqual(budget);
    expect(omitted[0]).toMatchObject({ kind: 'target', path: 'packages/lib/src/rates.ts' });
    expect(text).toMatch(/rate\(\) …[^]*## Left out/);
  },
);

test('no secret gets in, by name, by import or by link', async () => {
  const tree = {
    '.env': 'HIDDEN',
    'credentials.json': '"HIDDEN"',
    'AGENTS.md': linkTo('.env'),
    'link.ts': linkTo('.env'),
    'a.ts': "import c from './credentials.json';",
  };
  const { text } = await pack(['.env', 'a.ts', '.'], 8000, tree);
  expect(text).toContain('`.env` is deleted, ignored or secret');
  expect(text).not.toContain('HIDDEN');
});

test('rules are shown under the file that holds them', async () => {
  const { text } = await pack(['packages/app/src/pay.ts'], 8000, { 'CLAUDE.md': 'Be brief.' });
  expect(text).toContain('`CLAUDE.md`\n\n```md\nBe brief.');
  expect(text).not.toContain('AGENTS.md');
});

test('a caller of a name that has gone is shown', async () => {
  const path = 'packages/lib/src/tax.ts';
  const { text } = await pack([path], 8000, { [path]: 'export function total() {}' });
  expect(text).toContain('2: export const pay = () => gross();');
});

test('with a base it starts with the hunks, also of a file too long to fit', async () => {
  const long = (word) =>
    `export function rate() {\n${'  step();\n'.repeat(900)}  return '${word}';\n}\n`;
  const root = repositoryWith({ ...SHOP, 'packages/lib/src/rates.ts': long('old'), '.env': 'A=1' });
  write(root, { 'packages/lib/src/rates.ts': long('new'), '.env': 'A=hush' });
  const graph = await graphAt(root);
  const subject = await subjectOf(graph, { targets: [], base: 'HEAD', cwd: root });
  const { text } = await packFor(graph, subject, 1000);
  expect(text).toMatch(/^## What changed\n\n`packages\/lib\/src\/rates.ts`, from line 899\n/);
  expect(text).toContain("-  return 'old';\n+  return 'new';");
  expect(text).not.toContain('hush');
});

test('a CLAUDE.md is followed to what it imports, in circles too, and to no secret', async () => {
  const { text, included } = await pack(['packages/app/src/pay.ts'], undefined, {
    'CLAUDE.md': '@docs/rules.md\n',
    'docs/rules.md': 'Never round twice. See @../CLAUDE.md and @../.env\n',
    '.env': 'hush',
  });
  expect(included.filter(({ kind }) => kind === 'rules')).toEqual([
    { kind: 'rules', path: 'docs/rules.md' },
  ]);
  expect(text).not.toContain('hush');
});
