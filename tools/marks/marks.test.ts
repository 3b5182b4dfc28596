import { join } from 'node:path';
import { folderWith, git, linkTo, REPOSITORY, repositoryWith, run, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { bodiesIn, opening } from './bodies';
import { widthLines } from './widths';

const testOf = (name) =>
  `import { test } from 'vitest';\nimport * as price from './price.js';\ntest('${name}', () => { price.${name}(1); });\n`;
const till = () =>
  repositoryWith({
    '.gitignore': 'node_modules\n',
    node_modules: linkTo(join(REPOSITORY, 'node_modules')),
    'package.json': {
      name: 'till',
      type: 'module',
      scripts: { test: 'vitest run' },
      devDependencies: { vitest: '*' },
    },
    'src/price.js':
      'export function net(n) { return n; }\nexport const tax = (n) => n / 5;\nexport const spare = () => 0;\n',
    'src/net.test.js': testOf('net'),
    'src/tax.test.js': testOf('tax'),
  });
const tryMarks = (root) =>
  run(REPOSITORY, [
    process.execPath,
    '--import=tsx',
    join(import.meta.dirname, 'main.ts'),
    root,
    `--keep=${folderWith({})}`,
    '--suite=npm test -- --reporter=json --outputFile=$REPORT',
  ]);

test('the marks agree with a record, and the checkout is left as it was', () => {
  const root = till();
  const { status, stdout } = tryMarks(root);
  expect(stdout).toContain('2 test files run 2 of 3 functions.');
  expect(stdout).toContain('Median of selected / ran: 1.00 (graph 2.00)');
  expect(stdout).toContain('not selected for it: 0 fail\n  All at once: 2 fail, 0 not selected');
  expect([status, git(root, 'status', '--porcelain')]).toEqual([0, '']);
});

test('a checkout with changes is refused', () => {
  const root = till();
  write(root, { 'src/price.js': '// mine' });
  expect(tryMarks(root)).toMatchObject({ status: 2, stderr: expect.stringContaining('price.js') });
});

test('a test that ran a function and was not selected is named', () => {
  const trial = { place: 'a.ts:1', ran: ['x', 'y'], byGraph: ['x', 'y'], byRecord: ['x'] };
  expect(widthLines([trial])).toContain('  MISSED y for a.ts:1');
});

test.each([
  ['const é = () => () => ({});', 'const é = () => (M0, () => (M1, ({})));'],
  ['function a() { "use server"\n b() }', 'function a() { "use server";M0;\n b() }'],
  [
    'abstract class A { abstract a(); get b() {} }',
    'abstract class A { abstract a(); get b() {;M0;} }',
  ],
])('a mark opens each body of %s', (text, marked) => {
  const root = folderWith({ 'a.ts': text });
  expect(opening(root, bodiesIn(root, ['a.ts']), ({ id }) => `M${id}`).get('a.ts')).toBe(marked);
});
