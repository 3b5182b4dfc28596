import { folderWith, monorepo, read, succeed } from '@ctxgraph/testing';
import { describe, expect, test } from 'vitest';
import { documentsOf, index, section } from '../__tests__/indexing';

const many = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, i) => make(i)));

test('every source file has one line, and every used export is found, however large the project', async () => {
  const name = (i) => `aRatherLongNameOfAFunction${i}`;
  const written = await documentsOf(
    monorepo(
      { app: {}, lib: {} },
      {
        ...many(600, (i) => [`packages/lib/src/f${i}.ts`, `export function f${i}() {}`]),
        'packages/lib/src/index.ts': Array.from(
          { length: 600 },
          (_, i) => `export { f${i} as ${name(i)} } from './f${i}';`,
        ).join('\n'),
        'packages/app/src/index.ts': `import { ${Array.from({ length: 600 }, (_, i) => name(i))} } from 'lib';`,
        'scripts/release.ts': 'run();',
      },
    ),
  );
  const document = written['packages/lib/INDEX.md'];
  const paths = section(document, 'Files').map((line) => line.split('`')[1]);
  expect([paths.length, paths]).toEqual([601, [...new Set(paths)].sort()]);
  expect(document.indexOf('## Files')).toBeLessThanOrEqual(24_000);
  expect(
    Array.from({ length: 600 }, (_, i) => name(i)).filter(
      (each) => !document.includes(`\`${each}\``),
    ),
  ).toEqual([]);
  expect(section(written['INDEX.md'], 'Files')).toEqual([
    expect.stringContaining('`scripts/release.ts`: unknown.'),
  ]);
});

test('a name that a file passes on from an outside package is found on its line', async () => {
  const written = await documentsOf(
    monorepo(
      { app: {}, lib: {} },
      {
        'packages/lib/src/guard.ts': "export { middleware as guard, spare } from 'clerk';",
        'packages/app/src/index.ts': "import { guard } from '../../lib/src/guard';",
      },
    ),
  );
  expect(section(written['packages/lib/INDEX.md'], 'Files')).toContainEqual(
    expect.stringMatching(/src\/guard\.ts.* Others use `guard`\.$/),
  );
});

test('a line names users in steps, so that one more changes nothing', async () => {
  const users = (count) =>
    many(count, (i) => [`packages/lib/src/u${i}.ts`, "import { tax } from './tax';"]);
  const lineWith = async (count) => {
    const written = await documentsOf(
      monorepo(
        { app: {}, lib: { main: 'src/tax.ts' } },
        {
          ...users(count),
          'packages/lib/src/tax.ts': '/** Rates by region. */\n\nexport function tax() {}',
          'packages/lib/src/tax.test.ts': "import { tax } from './tax';",
          'packages/app/src/index.ts': "import { tax } from 'lib';",
        },
      ),
    );
    return section(written['packages/lib/INDEX.md'], 'Files')[0];
  };
  expect(await lineWith(13)).toBe(
    '`src/tax.ts`: high. Used by `app` and 10+ files here. Test: `src/tax.test.ts`. Rates by region.',
  );
  expect(await lineWith(18)).toBe(await lineWith(13));
});

test('the grep of an AGENTS.md finds the line', async () => {
  const root = folderWith(
    monorepo({ 'a b': { name: 'a' }, c: {} }, { 'packages/a b/app/[id]/x.ts': 'go();' }),
  );
  await index(root);
  const [, command] = /`(grep [^`]*)`/.exec(read(root, 'packages/a b/AGENTS.md'));
  expect(succeed(root, ['sh', '-c', command.replace(/<.*>/, 'app/[id]/x.ts')])).toMatch(
    /^- `app\/\[id\]\/x.ts`: unknown/,
  );
});

describe('examples', () => {
  const TREE = monorepo(
    { lib: {} },
    {
      'package.json': { workspaces: ['packages/*', 'examples/*'] },
      'examples/basic/package.json': { name: 'basic', description: 'Shows a list' },
      'examples/basic/main.ts': "import 'shared';",
      'examples/shared/package.json': { name: 'shared', main: 'a.ts' },
      'examples/shared/a.ts': '',
    },
  );
  const hasOwn = async (tree) =>
    'examples/basic/INDEX.md' in (await documentsOf({ ...TREE, ...tree }));

  test('that nothing depends on are in the root index alone', async () => {
    const written = await documentsOf(TREE);
    expect(Object.keys(written).filter((path) => path.startsWith('examples'))).toEqual([
      'examples/shared/AGENTS.md',
      'examples/shared/INDEX.md',
    ]);
    expect(written['INDEX.md']).toMatch(
      /`basic`, in `examples\/basic`. Shows a list.[^]*`examples\/basic\/main.ts`: unknown/,
    );
  });

  test('keep the documents that they have, and get them on request', async () => {
    expect(
      await hasOwn({ 'examples/basic/AGENTS.md': '<!-- ctx:begin -->\n<!-- ctx:end -->\n' }),
    ).toBe(true);
    expect(await hasOwn({ 'ctx.config.yaml': 'examples: true' })).toBe(true);
    expect(await hasOwn({ 'examples/basic/a.agents.md': 'A rule' })).toBe(true);
    expect(await hasOwn({ 'examples/basic/AGENTS.md': 'Mine' })).toBe(false);
  });
});

test('a file with a test named after it is not called untested', async () => {
  const written = await documentsOf(
    monorepo(
      { a: {}, b: {} },
      {
        'packages/a/src/index.ts': "import './rule'; import './other'; go();",
        'packages/a/src/rule.ts': 'go();',
        'packages/a/src/other.ts': 'go();',
        'packages/a/src/rule.spec.ts': "it('runs', () => runner.load('rule'));",
      },
    ),
  );
  const untested = section(written['packages/a/INDEX.md'], 'Files').filter((line) =>
    line.includes('No test'),
  );
  expect(untested.join()).toContain('src/other.ts');
  expect(untested.join()).not.toContain('src/rule.ts');
});

test('a line names a single user, and no test that only gets there through it', async () => {
  const written = await documentsOf({
    'package.json': { name: 'solo' },
    'src/mail.ts': 'export function mail() {}',
    'src/db.ts': 'export function query() {}',
    'src/pay/refund.ts':
      "import { mail } from '../mail'; import { query } from '../db'; import { log } from './log'; export const refund = () => mail(query, log);",
    'src/pay/log.ts': 'export function log() {}',
    'src/pay/refund.test.ts': "import { refund } from './refund'; vi.mock('../db');",
  });
  expect(section(written['INDEX.md'], 'Files').slice(0, 3)).toEqual([
    '`src/db.ts`: low. Used by `src/pay/refund.ts`. Its nearest tests mock it.',
    '`src/mail.ts`: low. Used by `src/pay/refund.ts`. At most indirectly tested.',
    '`src/pay/log.ts`: low. Used by `./refund.ts`. At most indirectly tested.',
  ]);
});

test('a suite that may cover a whole project is named once', async () => {
  const indexWith = async (pages) =>
    (
      await documentsOf({
        'package.json': {
          name: 'site',
          scripts: { dev: 'next dev', e2e: 'playwright test' },
          dependencies: { next: '15' },
        },
        'e2e/a.spec.ts':
          "import { test } from '@playwright/test'; test('a', ({ page }) => page.goto(start));",
        ...many(pages, (i) => [`app/p${i}/page.tsx`, 'export default () => 1;']),
      })
    )['INDEX.md'].match(/may be covered by its `e2e`/gi);
  expect([(await indexWith(5)).length, (await indexWith(6)).length]).toEqual([5, 1]);
});

test('examples decide no ranking of projects', async () => {
  const uses = (name) => `import { x } from '${name}'; x();`;
  const written = await documentsOf(
    monorepo(
      { core: {}, shown: {}, a: {}, b: {} },
      {
        'package.json': { name: 'root', workspaces: ['packages/*', 'examples/*'] },
        'packages/core/src/index.ts': 'export function x() {}',
        'packages/shown/src/index.ts': 'export function x() {}',
        'packages/a/src/index.ts': uses('core'),
        'packages/b/src/index.ts': uses('core'),
        'packages/b/src/more.ts': uses('shown'),
        ...many(3, (i) => [`examples/e${i}/package.json`, { name: `e${i}` }]),
        ...many(3, (i) => [`examples/e${i}/main.ts`, uses('shown')]),
      },
    ),
  );
  expect(
    section(written['AGENTS.md'], 'Most depended on').map((line) => line.replace(/\]\(.*?\)/, ']')),
  ).toEqual(['[`core`] (fan-in 2)', '[`shown`] (fan-in 4, 3 in examples or docs)']);
});

test('of two projects with as many users, the one that more rest on comes first', async () => {
  const uses = (name) => `import { x } from '${name}'; export const y = x;`;
  const written = await documentsOf(
    monorepo(
      { app: {}, a: {}, middle: {}, z: {} },
      {
        'packages/a/src/index.ts': 'export const x = 1;',
        'packages/z/src/index.ts': 'export const x = 1;',
        'packages/middle/src/index.ts': `${uses('z')} export { y as x };`,
        'packages/app/src/index.ts': uses('middle'),
        'packages/app/src/more.ts': uses('a'),
      },
    ),
  );
  expect(
    section(written['AGENTS.md'], 'Most depended on').map((line) => line.split('`')[1]),
  ).toEqual(['z', 'a', 'middle']);
});

test('a type test is not called the test of code that runs', async () => {
  const written = await documentsOf({
    'package.json': { scripts: { test: 'vitest' } },
    'src/parse.ts': 'export function parse() {}',
    'src/parse.test-d.ts': "import { parse } from './parse'; test('a', parse);",
    'src/shape.ts': 'export type Shape = 1;',
    'src/shape.test-d.ts': "import type { Shape } from './shape'; test('a', is<Shape>);",
  });
  expect(section(written['INDEX.md'], 'Files')).toEqual([
    expect.stringContaining(' Type test: `src/parse.test-d.ts`.'),
    expect.stringContaining(' Test: `src/shape.test-d.ts`.'),
  ]);
});

test('a file that tests only get to through a mock is not called tested', async () => {
  const written = await documentsOf(
    monorepo(
      { app: { scripts: { test: 'vitest run' } }, lib: { main: 'pay.ts' } },
      {
        'packages/lib/pay.ts': "import { rate } from './rate'; export const pay = () => rate();",
        'packages/lib/rate.ts': 'export const rate = () => 1;',
        'packages/app/a.ts': "import { pay } from 'lib'; export const a = pay;",
        'packages/app/a.test.ts':
          "import { a } from './a'; vi.mock('lib', () => ({})); it('a', a);",
      },
    ),
  );
  expect(written['packages/lib/INDEX.md']).toContain('`./pay.ts`. Tests mock the way to it.');
  expect(written['packages/lib/AGENTS.md']).not.toContain('Tests that reach it');
});

test.each([
  ['./form.utils', false],
  ['./form', true],
])('a namesake that imports %s is named as the test: %j', async (specifier, expected) => {
  const written = await documentsOf({
    'package.json': { name: 'solo', scripts: { test: 'vitest run' } },
    'form.ts': "import { check } from './form.utils'; export const form = check;",
    'form.utils.ts': 'export function check() {}',
    'form.test.ts': `import * as all from '${specifier}'; it('a', () => all);`,
  });
  expect(/- `form\.ts`.* Test: /.test(written['INDEX.md'])).toBe(expected);
});
