import { folderWith } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { Packages } from './packages';

/** Whether the package `lib`, which declares this range, gets at least version 5 of `tool`. */
async function isAtLeastFive(range, tree = {}) {
  const root = folderWith({
    'package.json': { name: 'root', workspaces: ['lib'] },
    'lib/package.json': { name: 'lib', devDependencies: { tool: range } },
    ...tree,
  });
  const workspace = await readWorkspace(root);
  return new Packages(workspace, []).isAtLeast('tool', 5, 'lib');
}

test.each([
  ['^5.1.0', true],
  ['5.0.0-beta.2', true],
  ['npm:tool@~5.1.0', true],
  ['^3 || ^4', false],
  ['4.x', false],
  ['>=4', undefined],
  ['latest', undefined],
  ['npm:other@5.0.0', undefined],
])('the range %s says %s', async (range, expected) => {
  expect(await isAtLeastFive(range)).toBe(expected);
});

test.each([
  [
    'a catalog',
    'catalog:',
    { 'pnpm-workspace.yaml': { packages: ['lib'], catalog: { tool: '^5.0.0' } } },
  ],
  ["the root's manifest", undefined, { 'package.json': { devDependencies: { tool: '^5.0.0' } } }],
  ['an override', '^4.0.0', { 'package.json': { overrides: { tool: '5.0.1' } } }],
])('%s tells the version', async (_, range, tree) => {
  expect(await isAtLeastFive(range, tree)).toBe(true);
});

const LOCKFILES = {
  'package-lock.json': (own, other) => ({
    packages: {
      'node_modules/tool': { version: other },
      'lib/node_modules/tool': { version: own },
    },
  }),
  'pnpm-lock.yaml': (own, other) =>
    `importers:\n\n${[
      ['.', other],
      ['lib', own],
    ]
      .map(
        ([folder, version]) =>
          `  ${folder}:\n    devDependencies:\n      tool:\n        specifier: '*'\n        version: ${version}(peer@1.0.0)\n`,
      )
      .join('\n')}`,
  'yarn.lock': (own, other) =>
    `tool@*, tool@>=1:\n  version "${own}"\n\n"tool@npm:latest":\n  version: ${other}\n`,
  'bun.lock': (own, other) =>
    `{ "packages": { "tool": ["tool@${other}", ""], "lib/tool": ["tool@${own}", ""] } }`,
};

test.each(Object.entries(LOCKFILES))("%s tells a package's own version", async (name, lockfile) => {
  expect(await isAtLeastFive('*', { [name]: lockfile('5.1.2', '4.1.0') })).toBe(true);
  expect(await isAtLeastFive('*', { [name]: lockfile('4.1.0', '5.1.2') })).toBe(false);
});
