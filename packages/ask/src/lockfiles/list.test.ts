import { manifestOf, type JsonObject } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { differenceText } from '../dependencies/dependency-lines';
import { comparer } from './compare';
import { readLockfile } from './list';
import type { Dependencies } from './lockfile';

/** What changed for the root's dependencies. */
function differences(
  path: string,
  before: string,
  after: string,
  manifest: JsonObject = {},
): string[] {
  const declared = (text: string): Dependencies | undefined =>
    readLockfile(path, text, {
      manifest: (folder) => (folder === '.' ? manifestOf(folder, manifest) : undefined),
      members: () => ['.'],
      range: (_, range) => range,
    }).importers.get('.');
  const [was, is, compare] = [declared(before), declared(after), comparer()];
  return [...(is ?? [])]
    .flatMap(([name, copy]) => compare(name, was?.get(name), copy) ?? [])
    .map((difference) => differenceText(difference));
}

const npm = (packages: JsonObject): string =>
  JSON.stringify({
    lockfileVersion: 2,
    packages: {
      '': { dependencies: { a: '1' } },
      'node_modules/a': { version: '1', peerDependencies: { b: '*' } },
      ...packages,
    },
  });
const npmWith = (b: object): string => npm({ 'node_modules/b': { version: '1', ...b } });

test('npm: a copy that moves is no change, and one that is shadowed is', () => {
  const nested = (version: string): string =>
    npm({ 'node_modules/a/node_modules/b': { version }, 'node_modules/b': { version: '3' } });
  expect(differences('package-lock.json', npmWith({}), nested('1'))).toEqual([]);
  expect(differences('package-lock.json', npmWith({}), nested('2'))).toEqual([
    'a 1, through b 1 → 2',
  ]);
});

test('npm: a mirror or a stronger hash is no change, and another commit is', () => {
  const at = (resolved: string, integrity?: string): string => npmWith({ resolved, integrity });
  expect(
    differences(
      'package-lock.json',
      at('https://one.test/b/-/b-1.tgz', 'sha1-x'),
      at('https://two.test/b/-/b-1.tgz', 'sha512-y'),
    ),
  ).toEqual([]);
  expect(
    differences('package-lock.json', at('git+ssh://git.test/b#1'), at('git+ssh://git.test/b#2')),
  ).toEqual(['a 1, through b 1 (its source or contents changed)']);
});

test('npm: the first format nests its entries, and names an alias in the version', () => {
  const first = (version: string): string =>
    JSON.stringify({
      lockfileVersion: 1,
      dependencies: { a: { version: '1', requires: { b: '*' }, dependencies: { b: { version } } } },
    });
  const manifest = { dependencies: { a: '1' } };
  expect(differences('package-lock.json', first('1'), npmWith({}), manifest)).toEqual([]);
  expect(differences('package-lock.json', first('1'), first('npm:c@1'), manifest)).toEqual([
    'a 1, through b 1 → c@1',
  ]);
});

const PNPM = `lockfileVersion: '9.0'
importers:
  .:
    dependencies:
      view: {specifier: npm:ui@1.10, version: ui@1.10(core@1.0.0)}
packages:
  ui@1.10: {resolution: {integrity: sha512-u}}
  core@1.0.0: {resolution: {integrity: sha512-c}}
snapshots:
  ui@1.10(core@1.0.0):
    optionalDependencies:
      core: 1.0.0
  core@1.0.0: {}
`;

test('pnpm: peers, aliases and patches', () => {
  expect(differences('pnpm-lock.yaml', PNPM, PNPM.replaceAll('1.0.0', '2.0.0'))).toEqual([
    'view ui@1.10, through core 1.0.0 → 2.0.0',
  ]);
  expect(
    differences('pnpm-lock.yaml', PNPM, PNPM.replaceAll('1.10(', '1.10(patch_hash=abc)(')),
  ).toEqual(['view ui@1.10 (its patch changed)']);
});

test("pnpm: the packages of an earlier document are the root's", () => {
  const both = (version: string): string =>
    `---\nlockfileVersion: '9.0'\nimporters:\n  .:\n    configDependencies:\n      hooks: {version: ${version}}\nsnapshots:\n  hooks@${version}: {}\n---\n${PNPM}`;
  expect(differences('pnpm-lock.yaml', both('1.0.0'), both('1.0.1'))).toEqual([
    'hooks 1.0.0 → 1.0.1',
  ]);
});

test('pnpm: a lockfile that is cut short is not read', () => {
  expect(() => differences('pnpm-lock.yaml', PNPM, PNPM.replace('  core@1.0.0: {}', ''))).toThrow(
    'no entry for core 1.0.0',
  );
});

const berry = (core: string, key = `core@npm:${core}`): string => `__metadata:
  version: 8
"root@workspace:.":
  resolution: "root@workspace:."
  dependencies: {ui: "npm:1", core: "npm:${core}"}
"ui@npm:1":
  version: 1
  resolution: "ui@npm:1"
  dependencies: {hooks: "npm:1"}
"hooks@npm:1":
  version: 1
  resolution: "hooks@npm:1"
  peerDependencies: {core: "*"}
"${key}":
  version: ${core}
  resolution: "${key}"
"core@npm:0":
  version: 0
  resolution: "core@npm:0"
`;

test('Yarn 4: a peer, however deep, is the one that the workspace provides', () => {
  expect(differences('yarn.lock', berry('1'), berry('2'))).toEqual([
    'ui 1, through core 1 → 2',
    'core 1 → 2',
  ]);
});

test('Yarn 4: a patch is found through the resolutions', () => {
  const patch = 'patch:core@npm%3A1#~/.yarn/patches/core.patch';
  const patched = (hash: string): string => berry('1', `core@${patch}::hash=${hash}`);
  expect(
    differences('yarn.lock', patched('a'), patched('b'), { resolutions: { 'core@npm:1': patch } }),
  ).toContain('core 1 (its patch changed)');
});

test('bun: a copy under a scoped package hides the hoisted one', () => {
  const bun = (nested: string, hoisted: string): string =>
    JSON.stringify({
      lockfileVersion: 1,
      workspaces: { '': { dependencies: { '@s/a': '1' } } },
      packages: {
        '@s/a': ['@s/a@1', '', { dependencies: { b: '*' } }],
        '@s/a/b': [`b@${nested}`],
        b: [`b@${hoisted}`],
      },
    });
  expect(differences('bun.lock', bun('1', '5'), bun('1', '6'))).toEqual([]);
  expect(differences('bun.lock', bun('1', '5'), bun('2', '5'))).toEqual([
    '@s/a 1, through b 1 → 2',
  ]);
});
