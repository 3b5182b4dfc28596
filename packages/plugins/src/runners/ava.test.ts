import { setupOf, suitesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

const manifest = (fields) => ({
  'package.json': { name: 'solo', scripts: { test: 'ava' }, ...fields },
});

test.each([
  [
    'its usual names, without helpers',
    {},
    'test.js test.setup.js src/test-a.cjs test/b.js test/_c.js test/helpers/d.js e.test.ts',
    'src/test-a.cjs test.js test/b.js',
  ],
  [
    'no cjs from version 8',
    manifest({ devDependencies: { ava: '^8.0.0' } }),
    'test/a.js test/b.cjs',
    'test/a.js',
  ],
  [
    'what the manifest names, in order',
    manifest({
      ava: {
        files: ['checks/**', '!checks/old', 'checks/old/kept.ts'],
        extensions: { ts: 'module' },
      },
    }),
    'checks/a.ts checks/b.js checks/old/c.ts checks/old/kept.ts',
    'checks/a.ts checks/old/kept.ts',
  ],
  [
    'its usual names, where a config only leaves out',
    { 'ava.config.mjs': "export default () => ({ files: ['!test/slow/**'] });" },
    'test/a.js test/slow/b.js',
    'test/a.js',
  ],
  [
    'TypeScript, and not what is compiled from it',
    manifest({ ava: { typescript: { rewritePaths: { 'src/': 'out/' } } } }),
    'src/a.test.ts out/a.test.js',
    'src/a.test.ts',
  ],
  [
    'the folders and files that the script names',
    manifest({ scripts: { test: 'ava --serial test/unit odd.js' } }),
    'test/unit/a.js test/b.js odd.js',
    'odd.js test/unit/a.js',
  ],
])('takes %s', async (_, tree, paths, expected) => {
  expect(await suitesOf({ test: 'ava' }, tree, paths)).toEqual([`AVA test: ${expected}`]);
});

test('loads first what it requires, and what Node is told to', async () => {
  const tree = {
    'unit.js':
      "export default { require: [['./a.js', { fast: true }]], nodeArguments: ['--import=./b.js'] };",
    'a.js': '',
    'b.js': '',
  };
  expect(await setupOf({ test: 'ava --config unit.js' }, tree, 'test.js')).toEqual([
    'a.js',
    'b.js',
  ]);
});
