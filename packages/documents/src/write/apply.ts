/** The one place that changes documents. */

import { mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  contentAt,
  messageOf,
  noteChange,
  whileLocked,
  writeAtomically,
} from '@ctxgraph/workspace';
import type { Change, Plan } from './plan';

/** Carries a change out. Returns false, and does nothing, if the file is no longer as it was read. */
export type Destination = (change: Change) => boolean;

const ATTEMPTS = 5;

export function disk(root: string): Destination {
  return ({ path, before, after }) => {
    const absolute = join(root, path);
    const isAsRead = (): boolean => {
      const now = contentAt(absolute);
      return now && before ? now.equals(before) : now === before;
    };
    if (after) {
      if (!before) mkdirSync(dirname(absolute), { recursive: true });
      return writeAtomically(absolute, after, isAsRead);
    }
    if (!isAsRead()) return false;
    whileLocked(() => {
      rmSync(absolute, { force: true });
    });
    noteChange(absolute);
    return true;
  };
}

/** @returns what was done: a file that could not be written has become a refusal. */
export function applyPlan(plan: Plan, destination: Destination): Plan {
  const refusals = [...plan.refusals];
  const changes = plan.changes.filter((planned) => {
    try {
      // Someone may have saved the file since it was read. Then their text is what we start from.
      let change: Change | undefined = planned;
      for (let attempt = 1; change && !destination(change); attempt++) {
        if (attempt === ATTEMPTS) throw new Error('something else keeps changing it');
        change = change.replan();
      }
      return true;
    } catch (error) {
      refusals.push(
        `${planned.path}: it could not be written (${messageOf(error).replace(/, \w+( '.*)?$/, '')}).`,
      );
      return false;
    }
  });
  return { ...plan, changes, refusals };
}
