import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { folderWith, linkTo, read, snapshot, write } from '@ctxgraph/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { changesMade } from './changes';
import { temporaryFolder } from './temporary';
import { whileLocked, writeAtomically, writeDisposable } from './write-atomically';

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

test('a folder of another PID namespace stays for a day, since its owner cannot be seen', () => {
  const [recent, old] = ['abcdef', 'ghijkl'].map(
    (end) => `${tmpdir()}/ctx-test.${deadProcess()}.ctx-tmp-1-${end}`,
  );
  for (const folder of [recent, old]) write(folder, { file: '' });
  utimesSync(old, 0, 0);
  const made = temporaryFolder('test');
  expect([recent, old].map(existsSync)).toEqual([true, false]);
  for (const folder of [recent, made]) rmSync(folder, { recursive: true });
});

test.each(['EPERM', 'EBUSY', 'EACCES'])('on Windows %s counts as a lock', (code) => {
  expect(whileLocked(lockedFor(1, code), 'win32')).toBe(2);
});

test('a lock that stays is given up on, after longer and longer pauses', () => {
  const wait = vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
  onTestFinished(() => wait.mockRestore());
  expect(() => whileLocked(lockedFor(9), 'win32')).toThrow('locked');
  expect(wait.mock.calls.map((call) => call[3])).toEqual([10, 20, 40, 80, 160, 320, 640, 640]);
});

test('a file keeps its mode, and its writing counts as a change', () => {
  const root = folderWith({ a: 'old' });
  chmodSync(`${root}/a`, 0o750);
  expect(writeAtomically(`${root}/a`, 'new')).toBe(true);
  expect([read(root, 'a'), statSync(`${root}/a`).mode]).toEqual(['new', 0o100750]);
  expect(changesMade()).toContain(`${root}/a`);
});

test('a write that is no longer wanted leaves no trace', () => {
  const root = folderWith({ a: 'old' });
  expect(writeAtomically(`${root}/a`, 'new', () => false)).toBe(false);
  expect(snapshot(root)).toEqual({ a: 'old' });
  expect(changesMade()).not.toContain(`${root}/a`);
});

test('a write that fails leaves no temporary file', () => {
  const root = folderWith({ 'a/inside': '' });
  expect(() => writeAtomically(`${root}/a`, 'new')).toThrow('EISDIR');
  expect(readdirSync(root)).toEqual(['a']);
});

test('a cache of more parts than one system call takes is written whole', () => {
  const root = folderWith({ cache: 'former' });
  const parts = Array.from({ length: 3000 }, (_, index) => `${index},`);
  writeDisposable(
    `${root}/cache`,
    parts.map((part) => Buffer.from(part)),
  );
  expect([read(root, 'cache'), readdirSync(root)]).toEqual([parts.join(''), ['cache']]);
});
