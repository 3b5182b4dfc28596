import { edgesOf, graphAt, graphOf } from '@ctxgraph/graph-testing';
import { folderWith, write, type Tree } from '@ctxgraph/testing';
import { describe, expect, test } from 'vitest';

const LINKED = ['app -> @x/lib (runtime)'];
const APP = { name: 'app', dependencies: { '@x/lib': '^1.0.0' } };
const WORKSPACE: Tree = {
  'package.json': { workspaces: ['packages/*'] },
  'packages/lib/package.json': { name: '@x/lib', version: '1.2.0', main: 'index.js' },
  'packages/lib/index.js': '',
  'packages/app/package.json': APP,
  'packages/app/index.js': "import '@x/lib';",
};

function pnpmLock(version: string): string {
  return `lockfileVersion: '9.0'\n\nimporters:\n\n  .: {}\n\n  packages/app:\n    dependencies:\n      '@x/lib':\n        specifier: ^1.0.0\n        version: ${version}\n\npackages:\n`;
}

function npmLock(more: object): string {
  const link = { resolved: 'packages/lib', link: true };
  return JSON.stringify(
    { lockfileVersion: 3, packages: { 'node_modules/@x/lib': link, 'packages/app': APP, ...more } },
    null,
    2,
  );
}

describe.each([
  ['pnpm-lock.yaml', pnpmLock('link:../lib'), pnpmLock('1.1.0(peer@link:../peer)')],
  [
    'pnpm-lock.yaml',
    pnpmLock("'@x/lib@file:packages/lib(a@1.0.0)'"),
    pnpmLock('1.1.0').replaceAll('\n', '\r\n'),
  ],
  [
    'pnpm-lock.yaml',
    "importers:\n  packages/app:\n    specifiers:\n      '@x/lib': ^1.0.0\n    dependencies:\n      '@x/lib': link:../lib\n",
    "importers:\n  packages/app:\n    dependencies:\n      '@x/lib': 1.1.0\n",
  ],
  [
    'package-lock.json',
    npmLock({}),
    npmLock({ 'packages/app/node_modules/@x/lib': { version: '1.1.0' } }),
  ],
  [
    'yarn.lock',
    '"@x/lib@^0.9.0":\n  version "0.9.0"\n',
    '"@x/lib@1", "@x/lib@^1.0.0":\n  version "1.1.0"\n',
  ],
  [
    'yarn.lock',
    '"@x/lib@npm:^1.0.0, @x/lib@workspace:packages/lib":\n  version: 0.0.0-use.local\n  resolution: "@x/lib@workspace:packages/lib"\n',
    '"@x/lib@npm:^1.0.0":\n  version: 1.1.0\n  resolution: "@x/lib@npm:1.1.0"\n',
  ],
  [
    'bun.lock',
    '{ "packages": { "@x/lib": ["@x/lib@workspace:packages/lib"], } }',
    '{ "packages": { "@x/lib": ["@x/lib@workspace:packages/lib"], "app/@x/lib": ["@x/lib@1.1.0", "", {}], } }',
  ],
])('%s (%#)', (name, linking, downloading) => {
  test('links the package here', async () => {
    expect(edgesOf(await graphOf({ ...WORKSPACE, [name]: linking }))).toEqual(LINKED);
  });
  test('takes the published copy', async () => {
    expect(edgesOf(await graphOf({ ...WORKSPACE, [name]: downloading }))).toEqual([]);
  });
});

test("a nested workspace has its own lockfile, and a member's is a leftover", async () => {
  const lock = '"@x/lib@^1.0.0":\n  version "1.1.0"\n';
  const graph = await graphOf({
    ...WORKSPACE,
    'packages/app/yarn.lock': lock,
    'site/package.json': { workspaces: ['*'] },
    'site/yarn.lock': lock,
    'site/blog/package.json': { ...APP, name: 'blog' },
    'site/blog/index.js': "import '@x/lib';",
    'site/hoisted/package.json': { name: 'hoisted' },
    'site/hoisted/index.js': "import '@x/lib';",
  });
  expect(edgesOf(graph)).toEqual(LINKED);
});

test.each([
  ['tsconfig.json', { compilerOptions: { paths: { '@x/lib': ['../lib/index.js'] } } }],
  ['vite.config.js', "export default { resolve: { alias: { '@x/lib': '../lib' } } };"],
  ['jest.config.js', "module.exports = { moduleNameMapper: { '^@x/lib$': '<rootDir>/../lib' } };"],
])('an alias in %s leads to the source all the same', async (name, config) => {
  const graph = await graphOf({
    ...WORKSPACE,
    'pnpm-lock.yaml': pnpmLock('1.1.0'),
    'packages/app/package.json': { ...APP, scripts: { test: 'jest' } },
    'packages/app/a.test.js': '',
    [`packages/app/${name}`]: config,
  });
  expect(edgesOf(graph)).toEqual(LINKED);
});

test('a changed lockfile invalidates the caches', async () => {
  const root = folderWith({ ...WORKSPACE, 'pnpm-lock.yaml': pnpmLock('link:../lib') });
  // Nothing is cached while a file is as new as the clock's last tick.
  await new Promise((resolve) => setTimeout(resolve, 50));
  expect(edgesOf(await graphAt(root))).toEqual(LINKED);
  write(root, { 'pnpm-lock.yaml': pnpmLock('1.1.0') });
  expect(edgesOf(await graphAt(root))).toEqual([]);
});

test('no lockfile is read for a workspace: range', async () => {
  const graph = await graphOf({
    ...WORKSPACE,
    'pnpm-lock.yaml': pnpmLock('link:../lib'),
    'packages/app/package.json': { name: 'app', dependencies: { '@x/lib': 'workspace:*' } },
  });
  expect(graph.workspace.files.wasRead).not.toContain('pnpm-lock.yaml');
});
