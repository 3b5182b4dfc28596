/** The child process in which Nx builds its project graph. */

import { asArray, asObject, asString, messageOf } from '@ctxgraph/workspace';
import { createNxGraph, type NxGraph } from './nx-api';

export type NxAnswer = { graph: NxGraph } | { error: string };

function answer(message: NxAnswer): void {
  // Nx's plugin workers would keep this process alive.
  process.send?.(message, () => process.exit(0));
}

/** Nx gathers the failures of all plugins in one error whose own message says little. */
function describe(error: unknown): string {
  const causes = asArray(asObject(error).errors);
  return (causes.length > 0 ? causes : [error])
    .map((cause) => asString(asObject(cause).message) ?? messageOf(cause))
    .join('\n');
}

createNxGraph(process.cwd()).then(
  (graph) => {
    answer({ graph });
  },
  (error: unknown) => {
    answer({ error: describe(error) });
  },
);
