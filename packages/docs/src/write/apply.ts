/** The one place that changes documents. */

import { mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, writeAtomically } from '@ctxgraph/graph';
import type { Plan } from './plan';

/** Where a plan is carried out: the disk, or the `Tree` of an Nx generator. */
export interface Destination {
  write: (path: string, content: Buffer) => void;
  delete: (path: string) => void;
}

export function disk(root: string): Destination {
  return {
    write: (path, content) => {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeAtomically(join(root, path), content);
    },
    delete: (path) => {
      rmSync(join(root, path), { force: true });
    },
  };
}

/** @returns what was done: a file that could not be written has become a refusal. */
export function applyPlan(plan: Plan, destination: Destination): Plan {
  const refusals = [...plan.refusals];
  const changes = plan.changes.filter(({ path, after }) => {
    try {
      if (after) destination.write(path, after);
      else destination.delete(path);
      return true;
    } catch (error) {
      refusals.push(
        `${path}: it could not be written (${messageOf(error).replace(/, \w+ '.*/, '')}).`,
      );
      return false;
    }
  });
  return { ...plan, changes, refusals };
}
