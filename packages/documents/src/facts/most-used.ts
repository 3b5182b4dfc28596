import type { AssessedProject } from '@ctxgraph/graph';
import { compareText, magnitude } from '@ctxgraph/workspace';
import type { Context } from './context';

const MOST_USED = 3;

/** A project's most used files. They are compared by order of magnitude, so that one new import rarely changes the list. */
export function mostUsed(context: Context, project: AssessedProject): string[] {
  return context
    .filesOf(project.name)
    .filter(
      ({ kind, declarations, risk }) =>
        kind === 'source' && declarations.length > 0 && risk.level === 'high',
    )
    .flatMap(({ path, risk }) =>
      risk.reasons.flatMap((reason) =>
        reason.kind === 'users' ? { path, users: magnitude(reason.files) } : [],
      ),
    )
    .sort((a, b) => b.users - a.users || compareText(a.path, b.path))
    .slice(0, MOST_USED)
    .map(({ path }) => path)
    .sort();
}
