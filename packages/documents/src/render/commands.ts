/** The words for commands and for the suites that they run. */

import type { Suite } from '@ctxgraph/graph';
import type { Command } from '../invocations/invocation';
import { code } from '../markdown/markdown';

export function commandItems(commands: Command[]): string[] {
  return commands.map((each) => `${commandLabel(each)}: ${code(each.command)}`);
}

export function commandLabel({ label, about }: Command): string {
  if (!about) return label;
  return `${label} ${'suite' in about ? suiteName(about.suite, about.from) : about.projects.map(code).join(', ')}`;
}

/**
 * A suite goes by its project, or by its script where that says more.
 * @param from the project that speaks of it.
 */
export function suiteName({ project, start, runner }: Suite, from: string | null): string {
  if (project !== null && project !== from) return code(project);
  const own = start.target === undefined ? `${runner ?? 'end-to-end'} tests` : code(start.target);
  return `${project === from ? 'its' : "the root's"} ${own}`;
}
