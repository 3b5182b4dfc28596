import { join } from 'node:path';
import { commitAll, folderWith, monorepo, read, repositoryWith, write } from '@ctxgraph/testing';
import { describe, expect, test } from 'vitest';
import { ask, graphAt, SHOP, short } from './__tests__/asking';
import { impactText } from './text/impact-text';

describe('targets', () => {
  test.each([
    [
      'packages/lib/src/rates.ts',
      ['1 index.ts', '1 tax.ts', '2 gross.test.ts', '2 label.test.ts', '2 pay.ts', '3 pay.test.ts'],
    ],
    ['packages/lib/src/tax.ts#label', ['1 label.test.ts']],
    ['packages/lib/src/index.ts#net', ['1 pay.ts', '1 gross.test.ts', '2 pay.test.ts']],
    ['lib', ['1 pay.ts', '2 pay.test.ts']],
  ])('%s', async (target, expected) => {
    expect(short((await ask(folderWith(SHOP), { targets: [target] })).targets[0])).toEqual(
      expected,
    );
  });

  test('a path may be relative to the folder, or absolute', async () => {
    const root = folderWith(SHOP);
    const { targets } = await ask(root, {
      cwd: join(root, 'packages/app'),
      targets: ['src/pay.ts', join(root, 'packages/app/src/pay.ts')],
    });
    expect(targets.map(short)).toEqual([['1 pay.test.ts'], ['1 pay.test.ts']]);
  });

  test.each([
    [{ targets: ['src/taxx.ts'] }, 'Did you mean "packages/lib/src/tax.ts"?'],
    [{ targets: ['packages/lib/src/tax.ts#gros'] }, 'exports no "gros". Did you mean "gross"?'],
    [{ targets: ['gross'] }, 'Did you mean "packages/lib/src/tax.ts#gross"?'],
    [{ targets: ['src/pay.ts'] }, 'Did you mean "packages/app/src/pay.ts"?'],
    [{ base: 'develop' }, 'It has "main".'],
    [{ targets: ['../outside.ts'] }, 'outside the workspace'],
    [{ base: 'mian' }, 'Did you mean "main"?'],
    [{ base: '--output=x' }, 'is no commit'],
    [{}, 'Name a file'],
  ])('%j is an error', async (question, message) => {
    await expect(ask(repositoryWith(SHOP), question)).rejects.toThrow(message);
  });
});

test.each(['packages/style/index.js', 'packages/style/base.json'])(
  '%s, which tools load by name, is not called unused',
  async (target) => {
    const root = folderWith(
      monorepo(
        {
          style: { main: 'index.js' },
          app: { devDependencies: { style: '*' }, prettier: 'style' },
        },
        { 'packages/style/index.js': 'export default {};', 'packages/style/base.json': {} },
      ),
    );
    expect((await ask(root, { targets: [target] })).targets).toMatchObject([
      { risk: 'unknown', projects: ['app'] },
    ]);
    expect((await graphAt(root)).projects.get('style').dependents).toEqual([
      { project: 'app', kind: 'config' },
    ]);
  },
);

test('why gives the chain of uses', async () => {
  const impact = await ask(
    folderWith(SHOP),
    { targets: ['packages/lib/src/rates.ts'] },
    'packages/app/src/pay.ts',
  );
  expect(impactText(impact, { why: 'pay.ts' }).split('\n').slice(-2)).toEqual([
    '  packages/app/src/pay.ts uses packages/lib/src/tax.ts#gross',
    '  packages/lib/src/tax.ts uses packages/lib/src/rates.ts#rate',
  ]);
});

test('the text groups by project, says the same thing once, and names the nearest folder', async () => {
  const locales = ['de', 'en', 'fr'].map((name) => `packages/lib/locales/${name}.json`);
  const root = folderWith({
    ...SHOP,
    ...Object.fromEntries(locales.map((path) => [path, '{}'])),
    'packages/lib/src/words.ts':
      'export const words = (name) => import(`../locales/${name}.json`);',
  });
  expect(
    impactText(await ask(root, { targets: [...locales, 'packages/lib/src/rates.ts'] })),
  ).toMatch(
    /^Highest risk medium[^]*rates.ts: risk[^]*\n {4}lib: 2 files\n {4}app: 2 files\n\npackages\/lib\/locales\/\*.json \(3 files, each\): risk/,
  );
  await expect(ask(root, { targets: ['packages/lib/locals'] })).rejects.toThrow(
    'Did you mean "packages/lib/locales"?',
  );
});

test('history adds files that change together and share no import', async () => {
  const root = repositoryWith(SHOP);
  const paths = ['packages/lib/src/rates.ts', 'packages/lib/src/tax.ts'];
  for (const round of [1, 2, 3]) {
    write(root, {
      ...Object.fromEntries(paths.map((path) => [path, `${read(root, path)}//\n`])),
      'docs/rates.md': `${round}`,
      [`once-${round}.md`]: '',
    });
    commitAll(root);
  }
  expect((await ask(root, { targets: [paths[0]] })).companions).toEqual([
    { path: 'docs/rates.md', with: paths[0], together: 3, commits: 4 },
  ]);
});

test('a layout reaches its pages, and a global its users', async () => {
  const root = folderWith({
    'package.json': { dependencies: { next: '15' } },
    'nav.tsx': 'export const Nav = 1;',
    'money.d.ts': 'interface Money {}',
    'app/layout.tsx': "import { Nav } from '../nav';",
    'app/cart/page.tsx': 'let total: Money;',
  });
  const { targets } = await ask(root, { targets: ['nav.tsx', 'money.d.ts'] });
  expect(targets.map(short)).toEqual([['1 layout.tsx', '2 page.tsx'], ['1 page.tsx']]);
});
