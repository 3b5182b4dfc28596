import { statSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { cacheKeys, keyOfFile } from './keys';

const NX = { 'node_modules/nx/package.json': {} };
const CONFIG = { extends: [] };
const PROJECT = { name: 'a', root: 'a', targets: {} };
const CODE = ['a.ts', 'a.py', 'vite.config.ts'];
const STAMPS = Object.fromEntries(
  [...CODE, 'a/package.json', 'notes.txt'].map((path) => [path, '1']),
);
const LINKS = { 'link.ts': 'a.ts', 'broken/package.json': '' };

/** A file list in which a stamp is `undefined` while its file is too new. */
function filesWith(stamps, links = {}) {
  return {
    paths: [...Object.keys(stamps), ...Object.keys(links)],
    isRegular: (path) => path in stamps,
    has: (path) => (links[path] ?? path) in stamps,
    linkTarget: (path) => links[path] ?? '',
    stamp: (path) => stamps[links[path] ?? path],
  };
}

function keysOf({
  root = '/a',
  nxJson,
  stamps,
  links,
  config,
  code = CODE,
  said = 'a',
  project,
  specifier = 'a',
}) {
  const files = filesWith({ ...STAMPS, ...stamps }, { ...LINKS, ...links });
  const workspace = { root, files, config: { ...CONFIG, ...config }, tooling: { nxJson } };
  const keys = cacheKeys(workspace, code, () => said);
  return {
    nx: keys.nx(new Map([['a.ts', { imports: [{ specifier }] }]])),
    resolved: keys.resolved([{ ...PROJECT, ...project }]),
    linked: keys.linked(),
    graph: keys.graph(),
    settled: keys.settled(),
  };
}

const namesOf = (keys, matches) => Object.keys(keys).filter(matches).join(' ');
const missing = (keys) => namesOf(keys, (name) => keys[name] === undefined);
function invalidated(change, base = {}) {
  const [before, after] = [keysOf(base), keysOf({ ...base, ...change })];
  expect([missing(before), missing(after)]).toEqual(['', '']);
  return namesOf(after, (name) => before[name] !== after[name]);
}

const LAYOUT = 'resolved linked graph settled';

test.each([
  ['the config', { config: { exclude: { files: ['a'] } } }, LAYOUT],
  ['the root', { root: '/b' }, LAYOUT],
  ['a manifest', { stamps: { 'a/package.json': '2' } }, LAYOUT],
  ['the list of files', { stamps: { 'new.txt': '1' } }, LAYOUT],
  ["a link's target", { links: { 'link.ts': 'a.py' } }, LAYOUT],
  ['which files are parsed', { code: ['a.tsa.py', 'vite.config.ts'] }, LAYOUT],
  ['what code says', { said: 'b' }, 'graph settled'],
  ["a project's name", { project: { name: 'b' } }, 'resolved'],
  ["a project's folder", { project: { root: 'b' } }, 'resolved'],
  ["a project's targets", { project: { targets: { test: {} } } }, 'resolved'],
  ['a specifier', { specifier: 'b' }, 'nx'],
  ['the stamp of any other file', { stamps: { 'a.ts': '2', 'notes.txt': undefined } }, ''],
  ['the list of documents', { stamps: { 'a/AGENTS.md': '1' } }, ''],
])('a change to %s invalidates only the keys that rest on it', (_, change, names) => {
  expect(invalidated(change)).toBe(names);
});

test.each([
  ['notes.txt', 'nx linked graph settled'],
  ['vite.config.ts', 'nx linked graph settled'],
  ['a.py', 'nx linked graph settled'],
  ['a.ts', ''],
])('with Nx, an edit of %s invalidates: %s', (path, names) => {
  const base = { root: folderWith(NX), nxJson: {}, links: { 'link.ts': '' } };
  expect(invalidated({ stamps: { [path]: '2' } }, base)).toBe(names);
});

test.each([
  ['installed', {}, {}],
  ['configured', NX, undefined],
])('what Nx reads does not count where it is not %s', (_, tree, nxJson) => {
  expect(invalidated({ stamps: { 'notes.txt': '2' } }, { root: folderWith(tree), nxJson })).toBe(
    '',
  );
});

test('installing Nx again invalidates what it said', () => {
  const situation = { root: folderWith(NX), nxJson: {} };
  const manifest = join(situation.root, 'node_modules/nx/package.json');
  const [before, installedAt] = [keysOf(situation), statSync(manifest).ctimeMs];
  // The file system's clock moves in ticks.
  while (statSync(manifest).ctimeMs === installedAt) write(situation.root, NX);
  expect(keysOf(situation).nx).not.toBe(before.nx);
});

test('there is no key while a file that counts is too new to tell', () => {
  expect(missing(keysOf({ stamps: { 'a/package.json': undefined } }))).toBe(LAYOUT);
  const withNx = { root: folderWith(NX), nxJson: {}, stamps: { 'notes.txt': undefined } };
  expect(missing(keysOf(withNx))).toBe('nx linked graph settled');
});

test.each([
  { config: { templates: 'templates' } },
  { config: { extends: ['rules'] } },
  { stamps: { 'agents-md.config.ts': '1' } },
])('documents never count as settled with %j, which may draw on anything', (situation) => {
  expect(missing(keysOf(situation))).toBe('settled');
});

test("a file's key is its stamp and its path, and none without a stamp", () => {
  const files = filesWith({ a: '1', b: '1', new: undefined });
  const keys = [
    keyOfFile(files, 'a'),
    keyOfFile(files, 'b'),
    keyOfFile(filesWith({ a: '2' }), 'a'),
  ];
  expect([new Set(keys).size, keyOfFile(files, 'new')]).toEqual([3, undefined]);
});
