/** For `ctx mcp` and `ctx index --watch`, which answer many questions in one process. */

import { GraphMemory } from '@ctxgraph/graph';
import { forgetListings, loadHeldListing, type HeldListing } from '@ctxgraph/workspace';
import { debug } from './debug';
import { tuneForServer } from './tune-engine';

let last: Promise<unknown> = Promise.resolve();
let held: HeldListing | undefined;
let memory: GraphMemory | undefined;

/** Runs one piece of work at a time, each knowing no more of the workspace than a new process would. */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = last.then(() => {
    forgetListings();
    held?.recallTracked();
    return work();
  });
  last = Promise.allSettled([result]);
  return result;
}

/** From now on, watches a workspace so as to list it faster, and keeps what was parsed. That costs memory and watches. */
export async function holdListing(root: string): Promise<void> {
  const { HeldListing } = await loadHeldListing();
  tuneForServer();
  memory ??= new GraphMemory();
  held ??= new HeldListing(root, (how) => {
    debug(`ctx: ${how}`);
  });
}

export function heldListing(): HeldListing | undefined {
  return held;
}

export function heldMemory(): GraphMemory | undefined {
  return memory;
}
