import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { readDerived, readDerivedBytes, writeDerived } from './derived-cache';

const STAMPS = { 'a.json': '1', 'b.json': '1', 'unread.json': '1' };
const filesAt = (root, stamps, read = []) => ({
  root,
  stamp: (path) => ({ ...STAMPS, ...stamps })[path],
  wasRead: new Set(read),
});

/** A workspace with an entry that was made from two files. */
function derived(stamps = {}) {
  const root = folderWith({});
  writeDerived(filesAt(root, stamps, ['a.json', 'b.json']), 'x', 'two\nlines', [], 'key');
  return root;
}

test.each([
  [{ 'unread.json': '2' }, 'key', 'two\nlines'],
  [{ 'b.json': '2' }, 'key', undefined],
  [{ 'b.json': undefined }, 'key', undefined],
  [{}, 'other', undefined],
])('with the stamps %j and the key %j, the entry is %j', (stamps, key, text) => {
  expect(readDerived(filesAt(derived(), stamps), 'x', key)).toBe(text);
});

test('reading an entry counts as reading the files that it was made from', () => {
  const files = filesAt(derived());
  readDerived(files, 'x', 'key');
  expect([...files.wasRead]).toEqual(['a.json', 'b.json']);
});

test('an entry may hold any bytes, and rest on fewer files than were read', () => {
  const [root, bytes] = [folderWith({}), Buffer.from([0xff, 0x0a, 0x00])];
  writeDerived(filesAt(root, {}, ['b.json']), 'x', [bytes], [], 'key', new Set(['a.json']));
  const readWith = (stamps) => readDerivedBytes(filesAt(root, stamps), 'x', 'key');
  expect([readWith({ 'b.json': '2' }), readWith({ 'a.json': '2' })]).toEqual([bytes, undefined]);
});

test('nothing is stored while one of those files is too new to have a stamp', () => {
  expect(existsSync(join(derived({ 'b.json': undefined }), '.ctx/x.cache'))).toBe(false);
});
