import { setupOf, suitesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test.each([
  [
    'the test folder, without its helpers',
    { test: 'mocha' },
    { 'test/helper.js': '' },
    'test/a.js test/deep/b.js',
    ['Mocha test: test/a.js'],
  ],
  [
    'what a config that is a module names',
    { test: 'mocha' },
    { '.mocharc.mjs': "export default { spec: 'checks/*.js' };" },
    'checks/a.js',
    ['Mocha test: checks/a.js'],
  ],
  [
    'the path after -p, which is no value',
    { test: 'mocha -p checks/a.js' },
    {},
    'checks/a.js',
    ['Mocha test: checks/a.js'],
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

test.each([
  ['^11.0.0', 'near/a.js'],
  ['^12.0.0', 'far/b.js'],
])('of two configs above it, Mocha %s takes the one that names %s', async (mocha, path) => {
  const tree = {
    'package.json': { name: 'root', workspaces: ['lib'], devDependencies: { mocha } },
    '.mocharc.js': "module.exports = { spec: 'far' };",
    'lib/package.json': { name: 'lib', scripts: { test: 'mocha' } },
    'lib/.mocharc.json': { spec: 'near' },
  };
  expect(await suitesOf({}, tree, 'lib/near/a.js lib/far/b.js')).toContain(
    `Mocha test: lib/${path}`,
  );
});
