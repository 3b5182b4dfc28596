/** The config's architecture rules. Documents print these and the check enforces them. */

import type { Graph, Project } from '@ctxgraph/model';
import { globMatcher, type BannedLibrary, type Boundary } from '@ctxgraph/workspace';

/** Patterns are globs of project names or folders, or of tags after `tag:`. */
export function selects(patterns: string[], { name, root, tags, parts }: Project): boolean {
  return patterns.some((pattern) => {
    const matches = globMatcher([pattern.replace(/^tag:/, '')]);
    return (
      pattern === '*' ||
      (pattern.startsWith('tag:') ? tags : [name, root, ...parts.map((part) => part.name)]).some(
        (value) => matches(value),
      )
    );
  });
}

export function boundariesOf({ workspace }: Graph, project: Project): Boundary[] {
  return workspace.config.boundaries.filter(({ from }) => selects(from, project));
}

export function forbids({ allow, deny }: Boundary, target: Project): boolean {
  return selects(deny, target) || (allow !== undefined && !selects(allow, target));
}

/** @param project `undefined` for a file outside every project. */
export function bansOf({ workspace }: Graph, project: Project | undefined): BannedLibrary[] {
  return workspace.config.bannedLibraries.filter(
    (ban) => !ban.in || (project && selects(ban.in, project)),
  );
}
