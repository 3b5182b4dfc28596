import { commitAll, folderWith, monorepo, read, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { ask, graphAt } from '../__tests__/asking';
import { withinDepth } from '../impact';
import { subjectOf } from '../targets/targets';
import { selectTests } from '../tests/select-tests';
import { impactText } from '../text/impact-text';
import { testsText } from '../text/tests-text';

const SRC = 'packages/shop/src';
const TAX = `${SRC}/billing/tax.ts`;
const logged = "import { log } from '../log';";
const TREE = monorepo(
  { shop: { scripts: { test: 'vitest run' } }, demo: { private: true } },
  {
    [TAX]: `${logged} import { rate } from '../data/rates'; export const tax = () => log(rate); export type Tax = 1;`,
    [`${SRC}/data/rates.ts`]: 'export const rate = 1;',
    [`${SRC}/log.ts`]: 'export const log = (x) => x;',
    [`${SRC}/pay/invoice.ts`]:
      "import { tax } from '../billing/tax'; export const invoice = () => tax();",
    [`${SRC}/pay/total.ts`]: "import { invoice } from './invoice'; export const total = invoice;",
    [`${SRC}/view/row.ts`]: "import type { Tax } from '../billing/tax'; export let row: Tax;",
    [`${SRC}/far/away/mail.ts`]: 'export const mail = 1;',
    [`${SRC}/billing/tax.test.ts`]: "import { tax } from './tax';",
    [`${SRC}/pay/a.test.ts`]: "import { invoice } from './invoice';",
    [`${SRC}/pay/b.test.ts`]: "import { total } from './total';",
    'packages/demo/src/index.ts': "import { tax } from '../../shop/src/billing/tax'; tax();",
    ...Object.fromEntries(
      Array.from({ length: 30 }, (_, i) => [`${SRC}/job${i}/run${i}.ts`, `${logged} log();`]),
    ),
  },
);
const short = (related) =>
  related.map(({ path, reason }) => `${path.replace(/.*\//, '')}: ${reason}`);

function editTogether(root, ...paths) {
  write(root, Object.fromEntries(paths.map((path) => [path, `${read(root, path)} `])));
  commitAll(root);
}

test('an import that few share and the users come before one that all share, without tests or examples', async () => {
  const { targets } = await ask(folderWith(TREE), { targets: [TAX] });
  expect(short(targets[0].related)).toEqual([
    'rates.ts: it uses rate from there',
    'invoice.ts: uses tax',
    'row.ts: uses Tax',
    'log.ts: it uses log from there',
  ]);
});

test('parallel code and like names are found without an import between them', async () => {
  const adapter = "import { Port } from '../../port'; export class Adapter extends Port {}";
  const root = folderWith({
    ...TREE,
    [`${SRC}/port.ts`]: 'export class Port {}',
    [`${SRC}/a/x/stripe.ts`]: adapter,
    [`${SRC}/b/y/paypal.ts`]: adapter,
    [`${SRC}/c/z/stripe-form.ts`]: 'export const form = 1;',
  });
  const { related } = await ask(root, { targets: [`${SRC}/a/x/stripe.ts`] });
  expect(short(related).sort()).toEqual([
    'paypal.ts: like it, uses Port',
    'port.ts: it uses Port from there',
    'stripe-form.ts: named like it',
  ]);
});

test('history brings in a file that nothing else ties to it, and orders the tests after its own', async () => {
  const root = repositoryWith(TREE);
  for (let round = 0; round < 4; round++)
    editTogether(root, TAX, `${SRC}/far/away/mail.ts`, `${SRC}/pay/b.test.ts`);
  expect(short((await ask(root, { targets: [TAX] })).related)[0]).toBe(
    'mail.ts: changed with it in 4 of 4 commits',
  );
  const graph = await graphAt(root);
  const { answer } = selectTests(
    graph,
    (await subjectOf(graph, { targets: [TAX], cwd: root })).targets,
  );
  expect(testsText(answer)).toMatch(
    /^1 test file of its own:\n.*tax\.test\.ts\n\nTo run those.*\n.* src\/billing\/tax\.test\.ts\n\n2 more.*\n.*b\.test\.ts\n.*a\.test\.ts\n/,
  );
});

test('with a base, what broke comes first, and what is touched already is left out', async () => {
  const root = repositoryWith(TREE);
  write(root, {
    [TAX]: TREE[TAX].replace(' export type Tax = 1;', ''),
    [`${SRC}/data/rates.ts`]: 'export const rate = 1; // checked',
  });
  const impact = await ask(root, { base: 'HEAD' });
  expect(short(impact.related)[0]).toBe('row.ts: imports Tax, which the edit to tax.ts breaks');
  expect(short(impact.related).join()).not.toMatch(/(^|,)(rates|tax)\.ts:/);
  expect(impactText(impact)).toMatch(
    /^1 export broke\. Highest .*\n\nLikely to change too, and not touched yet:\n/,
  );
});

test('each of several targets has a list of its own, which may hold another', async () => {
  const { targets } = await ask(folderWith(TREE), { targets: [TAX, `${SRC}/data/rates.ts`] });
  expect(targets.map(({ related }) => short(related)[0])).toEqual([
    'rates.ts: it uses rate from there',
    'tax.ts: uses rate',
  ]);
});

test('the text names direct users with what they take, and counts the rest unless a depth is given', async () => {
  const impact = await ask(folderWith(TREE), { targets: [TAX] });
  const text = impactText(impact);
  expect(text).toContain(
    `Direct users (2, and 1 in tests):\n    ${SRC}/pay/invoice.ts: tax\n    ${SRC}/view/row.ts: Tax (types only)\n`,
  );
  expect(text).toContain('Further away, 3 files; --depth 2 names the next:\n    shop: 3 files');
  expect(text).toContain('In examples and documentation: 1 file');
  expect(text).not.toContain('total.ts');
  expect(impactText(impact, { depth: 2 })).toMatch(
    /At 2 steps \(1, and 1 in tests\):[^]*total\.ts\n/,
  );
  expect(withinDepth(impact, 2).targets[0].files.map(({ distance }) => distance)).toEqual([
    1, 1, 1, 1, 2, 2,
  ]);
});
