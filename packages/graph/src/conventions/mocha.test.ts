import { expect, test } from 'vitest';
import { setupOf, suitesOf } from '../__tests__/graphs';

test.each([
  [
    'the test folder, without its helpers',
    { test: 'mocha' },
    { 'test/helper.js': '' },
    'test/a.js test/deep/b.js',
    ['Mocha test: test/a.js'],
  ],
  [
    'what YAML and the script say together',
    { test: 'nyc mocha --recursive e2e' },
    { '.mocharc.yml': 'extension: [ts]\nspec: src/*.spec.ts\nignore: "**/old.ts"' },
    'e2e/deep/a.ts e2e/old.ts src/b.spec.ts',
    ['Mocha test: e2e/deep/a.ts src/b.spec.ts'],
  ],
])('takes %s', async (_, scripts, tree, paths, expected) => {
  expect(await suitesOf(scripts, tree, paths)).toEqual(expected);
});

test.each([
  [
    'what it requires',
    { test: 'mocha --file boot.js *.e2e.js' },
    {
      '.mocharc.json': { require: ['ts-node/register', './hooks'] },
      'boot.js': '',
      'hooks.js': '',
    },
    'a.e2e.js',
    ['boot.js', 'hooks.js'],
  ],
])('loads first %s', async (_, scripts, tree, path, expected) => {
  expect(await setupOf(scripts, tree, path)).toEqual(expected);
});
