import { setupOf, suitesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

const root = (vitest, script, fields = {}) => ({
  'package.json': {
    name: 'root',
    scripts: { test: script },
    devDependencies: { vitest },
    ...fields,
  },
});
const config = (test) => `export default ${JSON.stringify({ test })};`;

test.each([
  ['^4.0.0', undefined, []],
  ['^4.0.0', true, ['boot.js']],
  ['^5.0.0', undefined, ['boot.js']],
  ['^5.0.0', false, []],
  ['latest', undefined, ['boot.js']],
])('under Vitest %s, an inline project that extends %s loads %j', async (range, base, loads) => {
  const tree = {
    ...root(range, 'vitest'),
    'vitest.config.js': config({ setupFiles: 'boot.js', projects: [{ extends: base }] }),
    'boot.js': '',
  };
  expect(await setupOf({}, tree, 'a.test.js')).toEqual(loads);
});

test.each([
  ['^4.0.0', 'lib/checks/a.js'],
  ['^5.0.0', 'lib/b.test.js'],
  ['*', 'lib/b.test.js lib/checks/a.js'],
])('under Vitest %s, a package without a config takes %s', async (range, paths) => {
  const tree = {
    ...root(range, 'true', { workspaces: ['lib'] }),
    'vitest.config.js': config({ include: ['checks/*'] }),
    'lib/package.json': { name: 'lib', scripts: { test: 'vitest' } },
  };
  expect(await suitesOf({}, tree, 'lib/checks/a.js lib/b.test.js')).toEqual([
    `Vitest test: ${paths}`,
  ]);
});

test.each([
  ['^4.0.0', 'vitest', 'app/c.test.js'],
  ['^5.0.0', 'vitest', 'app/slow/b.js app/unit/a.js'],
  ['^5.0.0', 'vitest -p APP', 'app/slow/b.js app/unit/a.js'],
  ['^5.0.0', "vitest -p 'app (unit)'", 'app/unit/a.js'],
  ['^5.0.0', "vitest -p app -p '!*(unit)'", 'app/slow/b.js'],
])('with nested projects, Vitest %s and `%s` take %s', async (range, script, paths) => {
  const projects = ['unit', 'slow'].map((name) => ({ test: { name, include: [`${name}/*`] } }));
  const tree = {
    ...root(range, script),
    'vitest.config.js': config({ projects: ['<rootDir>/app'] }),
    'app/vitest.config.js': config({ projects }),
  };
  expect(await suitesOf({}, tree, 'app/unit/a.js app/slow/b.js app/c.test.js')).toEqual([
    `Vitest test: ${paths}`,
  ]);
});

test('configs that list each other end', async () => {
  const tree = {
    ...root('^5.0.0', 'vitest'),
    'vitest.config.js': config({ projects: ['app'] }),
    'app/vitest.config.js': config({ projects: ['../vitest.config.js'] }),
  };
  expect(await suitesOf({}, tree, 'a.test.js')).toEqual(['Vitest test: a.test.js']);
});

test.each([
  ['^3.0.0', 'app/a.test.js'],
  ['^4.0.0', 'app/a.test.js b.test.js'],
])('beside a workspace file, Vitest %s takes %s', async (range, paths) => {
  const tree = { ...root(range, 'vitest'), 'vitest.workspace.js': "export default ['app'];" };
  expect(await suitesOf({}, tree, 'app/a.test.js b.test.js')).toEqual([`Vitest test: ${paths}`]);
});
