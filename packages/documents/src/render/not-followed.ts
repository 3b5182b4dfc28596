/** The "Imports not followed" section: where the graph is blind. */

import type { Project, Unresolved } from '@ctxgraph/graph';
import { groupBy, leavesWorkspace, pathWithin } from '@ctxgraph/workspace';
import type { Context } from '../facts/context';
import { code, some } from '../markdown/markdown';

const WHY_NOT: Record<Unresolved['reason'], string> = {
  missing: 'not found',
  generated: 'generated, and ignored by git',
  computed: 'computed at run time',
  'no-source': 'its source was not found',
};

export function notFollowed(context: Context, project: Project): string[] {
  const own = context.unresolvedIn(project.name);
  const groups = groupBy(own, ({ specifier, reason, aim }) =>
    specifier === '*'
      ? 'A path computed at run time'
      : `${code(specifier)} (${aim !== undefined && leavesWorkspace(aim) ? 'outside the workspace' : WHY_NOT[reason]})`,
  );
  return [...groups].map(
    ([label, items]) =>
      `${label}, imported by ${some(
        items.map(({ file }) => code(pathWithin(project.root, file))),
        3,
      )}`,
  );
}
