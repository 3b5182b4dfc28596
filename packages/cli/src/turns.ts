/** For `ctx mcp` and `ctx index --watch`, which answer many questions in one process. */

import { forgetListings } from '@ctxgraph/workspace';

let last: Promise<unknown> = Promise.resolve();

/** Runs one piece of work at a time, each knowing no more of the workspace than a new process would. */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = last.then(() => {
    forgetListings();
    return work();
  });
  last = Promise.allSettled([result]);
  return result;
}
