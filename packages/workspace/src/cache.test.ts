import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, linkTo, read } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { asciiJson, isWorthRewriting, readCache, writeCache } from './cache';
import { noteTracked } from './cache-folder';

/** A workspace of which git tracks nothing, with one cache. */
function cached(text, key) {
  const root = folderWith({});
  noteTracked(root, []);
  writeCache(root, 'a', text, [], key);
  return root;
}

test('an entry is found only under its own name and key', () => {
  const root = cached('néw 日本', 'one');
  expect([
    readCache(root, 'a', 'one'),
    readCache(root, 'a', 'two'),
    readCache(root, 'a'),
    readCache(root, 'b', 'one'),
  ]).toEqual(['néw 日本', undefined, undefined, undefined]);
  expect(readCache(cached('text'), 'a')).toBe('text');
});

test('a damaged entry reads as absent', () => {
  const root = cached('text');
  appendFileSync(join(root, '.ctx/a.cache'), '!');
  expect(readCache(root, 'a')).toBeUndefined();
});

test.each([
  [{ '.ctx': 'a file' }, 'EEXIST: file already exists'],
  [{ '.ctx/a.cache/inside': '' }, 'EISDIR: illegal operation on a directory'],
])('with %j in the way, nothing is read, and a write is a warning', (tree, cause) => {
  const [root, warnings] = [folderWith(tree), []];
  writeCache(root, 'a', 'text', warnings);
  expect([readCache(root, 'a'), warnings]).toEqual([
    undefined,
    [`The cache in .ctx/ could not be written (${cause}).`],
  ]);
});

test('any other fault in reading is not hidden', () => {
  expect(() => readCache(folderWith({ '.ctx/a.cache': linkTo('a.cache') }), 'a')).toThrow('ELOOP');
});

test('a cache folder that git tracks is neither read nor written', () => {
  const root = cached('theirs');
  noteTracked(root, ['.ctx/a.cache']);
  writeCache(root, 'a', 'ours', []);
  expect([readCache(root, 'a'), read(root, '.ctx/a.cache').endsWith('theirs')]).toEqual([
    undefined,
    true,
  ]);
});

test('a cache is worth rewriting once it lacks more than one file in 500', () => {
  expect([isWorthRewriting(2, 1000), isWorthRewriting(3, 1000)]).toEqual([false, true]);
});

test('JSON for a cache holds only ASCII', () => {
  expect([asciiJson(['a\n']), asciiJson('é日')]).toEqual(['["a\\n"]', '"\\u00e9\\u65e5"']);
});
