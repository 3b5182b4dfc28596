import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { folderWith, linkTo, read, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { temporaryFolder } from './temporary';
import { whileLocked, writeAtomically } from './write-atomically';

const deadProcess = () => spawnSync('true').pid;

function lockedFor(times, code = 'EPERM') {
  let tries = 0;
  return () => {
    if (++tries <= times) throw Object.assign(new Error('locked'), { code });
    return tries;
  };
}

test('on Windows a locked file is tried again, and elsewhere or for another fault it is not', () => {
  expect(whileLocked(lockedFor(3), 'win32')).toBe(4);
  expect(() => whileLocked(lockedFor(1), 'linux')).toThrow('locked');
  expect(() => whileLocked(lockedFor(1, 'ENOSPC'), 'win32')).toThrow('locked');
});

test('a write clears away what a killed run left beside the file, and not what a live one has', () => {
  const live = `.b.${process.ppid}.ctx-tmp`;
  const root = folderWith({ [`.a.${deadProcess()}.ctx-tmp`]: '', [live]: '' });
  writeAtomically(`${root}/a`, 'text');
  expect(readdirSync(root).sort()).toEqual([live, 'a']);
});

test('a link at the name of the temporary file is not written through', () => {
  const root = folderWith({ other: 'kept', [`.a.${process.pid}.ctx-tmp`]: linkTo('other') });
  writeAtomically(`${root}/a`, 'text');
  expect([read(root, 'a'), read(root, 'other')]).toEqual(['text', 'kept']);
});

test('a new temporary folder clears away those of killed runs', () => {
  const abandoned = `ctx-test.${deadProcess()}.ctx-tmp-abcdef`;
  write(tmpdir(), { [`${abandoned}/file`]: '' });
  const [first, second] = [temporaryFolder('test'), temporaryFolder('test')];
  expect([`${tmpdir()}/${abandoned}`, first].map(existsSync)).toEqual([false, true]);
  for (const folder of [first, second]) rmSync(folder, { recursive: true });
});
