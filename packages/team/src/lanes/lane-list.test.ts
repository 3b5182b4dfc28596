import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { isBusy } from './lane-list';

const markedBy = (pid, since = Date.now()) => ({ unfinished: { pid, since } });

test('a mark holds while its process runs, unless it is so old that the id may be reused', () => {
  expect([isBusy(markedBy(process.ppid)), isBusy(markedBy(process.ppid, 0))]).toEqual([
    true,
    false,
  ]);
});

test.runIf(process.platform === 'linux')(
  'a process that is dead but not reaped holds nothing',
  async () => {
    // `cat` takes the shell's place, and never waits for the shell's child.
    const parent = spawn('sh', ['-c', 'sleep 600 & echo $!; exec cat']);
    const pid = Number(String((await once(parent.stdout, 'data'))[0]));
    parent.stdin.write('started\n');
    await once(parent.stdout, 'data');
    process.kill(pid, 'SIGKILL');
    await expect.poll(() => isBusy(markedBy(pid)), { timeout: 20_000 }).toBe(false);
    parent.stdin.end();
  },
);
