import { chmodSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ctx, folderWith, git, monorepo, repositoryWith, snapshot } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { Transaction } from './transaction';

const bytes = (text) => Buffer.from(text);

test.each([
  [{ path: 'file/below', after: bytes('x') }, 'file/below could not be written: a file stands'],
  [{ path: 'file', before: bytes('older'), after: bytes('x') }, 'something else changed'],
  [{ path: 'file', before: bytes('older') }, 'file could not be removed'],
])('a failure takes back every change before it', (failing, message) => {
  const tree = { changed: 'old', file: 'saved meanwhile', removed: 'script' };
  const root = folderWith(tree);
  chmodSync(join(root, 'removed'), 0o750);
  const changes = [
    { path: 'changed', before: bytes('old'), after: bytes('new') },
    { path: 'removed', before: bytes('script') },
    { path: 'new/folder/hook', after: bytes('new'), mode: 0o755 },
    failing,
  ];
  expect(() => new Transaction(root).write(changes)).toThrow(message);
  expect([snapshot(root), readdirSync(root)]).toEqual([tree, Object.keys(tree)]);
  expect(statSync(join(root, 'removed')).mode & 0o777).toBe(0o750);
});

test('init exits 2 with nothing written when its last file cannot be', () => {
  const root = repositoryWith(monorepo({ a: {}, z: {} }, { 'packages/z/.claude': 'a file' }));
  expect(ctx(root, 'init', '--agents', 'claude')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('packages/z/.claude/settings.json could not be written'),
  });
  expect(git(root, 'status', '--porcelain', '--ignored')).toBe('');
});
