import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { loadDocuments, planChanges, type Plan } from '@ctxgraph/documents';
import { findRoot, InputError } from '@ctxgraph/workspace';
import { FACTS, TASK } from './names';

/**
 * Confirms that a package's documents hold the blocks in its facts. It writes nothing, since run
 * by hand it would find the facts of some earlier run.
 */
export function runPackageTask(cwd: string): Plan {
  const advice = `Run "turbo run ${TASK}" from the workspace root.`;
  if (!existsSync(join(cwd, FACTS))) throw new InputError(`The root's task has not run. ${advice}`);
  const plan = planChanges(findRoot(join(cwd, '..')), loadDocuments(join(cwd, FACTS)));
  const differing = plan.changes.map(
    ({ path }) => `${path}: it is not as the root's task last saw it. ${advice}`,
  );
  return { ...plan, changes: [], refusals: [...plan.refusals, ...differing] };
}
