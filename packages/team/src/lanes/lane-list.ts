/** Changes the list of lanes, one process at a time. */

import {
  existsSync,
  mkdirSync,
  readdirSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { lanesFile, readLanes, type Lane } from '@ctxgraph/ask';
import { hasCode, isRunning, writeAtomically } from '@ctxgraph/workspace';

const TICKET = /^ctx-lanes\.(\d+)\.lock$/;
/** The system reuses process ids, so a running process proves nothing about a mark that is older. */
const MAX_AGE_MS = { ticket: 30_000, unfinished: 3_600_000 };

/**
 * @param change gets the list as it is now. No other process writes between the two.
 * @param keepsEmpty false to leave no file for an empty list, as before the first lane.
 */
export async function updateLanes(
  root: string,
  change: (lanes: Lane[]) => Lane[],
  keepsEmpty = true,
): Promise<void> {
  const file = String(lanesFile(root));
  const ticket = await takeTurn(dirname(dirname(file)));
  try {
    const lanes = change(readLanes(root));
    if (lanes.length > 0 || keepsEmpty) {
      mkdirSync(dirname(file), { recursive: true });
      writeAtomically(file, `${JSON.stringify({ version: 1, lanes }, null, 2)}\n`);
    } else {
      rmSync(file, { force: true });
      removeIfEmpty(dirname(file));
    }
  } finally {
    rmSync(ticket, { force: true });
  }
}

/**
 * Each process puts down a ticket of its own, and goes on if it then sees no other. With one shared
 * lock file, two processes could both find it stale, and the second would delete the first's new lock.
 */
async function takeTurn(folder: string): Promise<string> {
  const own = `ctx-lanes.${process.pid}.lock`;
  const isHeld = (name: string): boolean => {
    const pid = TICKET.exec(name)?.[1];
    if (pid === undefined || name === own) return false;
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    if (!stats) return false;
    if (isRunning(Number(pid)) && Math.abs(Date.now() - stats.mtimeMs) < MAX_AGE_MS.ticket)
      return true;
    rmSync(join(folder, name), { force: true });
    return false;
  };
  for (;;) {
    writeFileSync(join(folder, own), '');
    if (!readdirSync(folder).some(isHeld)) return join(folder, own);
    rmSync(join(folder, own));
    await setTimeout(10 + Math.random() * 90);
  }
}

export function asUnfinished(lane: Lane): Lane {
  return { ...lane, unfinished: { pid: process.pid, since: Date.now() } };
}

/** Whether another process is adding or removing a lane at this moment. */
export function isBusy({ unfinished }: Lane): boolean {
  return (
    unfinished !== undefined &&
    unfinished.pid !== process.pid &&
    isRunning(unfinished.pid) &&
    Date.now() - unfinished.since < MAX_AGE_MS.unfinished
  );
}

export function removeIfEmpty(folder: string): void {
  try {
    if (existsSync(folder)) rmdirSync(folder);
  } catch (error) {
    if (!hasCode(error, 'ENOTEMPTY', 'EEXIST', 'ENOENT', 'ENOTDIR', 'EBUSY')) throw error;
  }
}
