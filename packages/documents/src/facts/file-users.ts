/** Who uses a file, in as much as its line has room for. */

import { isOutside, MEDIUM, type AssessedFile } from '@ctxgraph/graph';
import { at, got } from '@ctxgraph/workspace';
import type { Context } from './context';

export type FileUsers =
  /** It is a layout or middleware, and nothing else uses it. */
  | { kind: 'routes'; count: number }
  /** Other projects, files in no project, and the number of files in its own. */
  | { kind: 'several'; projects: string[]; strays: string[]; here: number }
  | { kind: 'one'; path: string; isPassedOn: boolean }
  | { kind: 'examples' };

export function fileUsers(context: Context, file: AssessedFile): FileUsers | undefined {
  if (file.users.length === 0) return undefined;
  const all = file.users.map((path) => got(context.graph.files, path));
  // A page and its loader are one route.
  if (all.every(({ wrappers }) => wrappers.includes(file.path)))
    return {
      kind: 'routes',
      count: new Set(all.map(({ entry, path }) => entry?.name ?? path)).size,
    };

  const users = all.filter(
    ({ isExample, project }) => !isExample || (file.isExample && project === file.project),
  );
  const own = users.filter(
    ({ project, kind }) => project === file.project && kind !== 'test' && kind !== 'support',
  );
  const projects = file.usedBy.filter((name) => users.some(({ project }) => project === name));
  const strays = file.project === null ? [] : users.filter(isOutside).map(({ path }) => path);
  if (projects.length + strays.length > 0 || own.length >= MEDIUM.files)
    return { kind: 'several', projects: context.ranked(projects), strays, here: own.length };
  if (own.length === 1) {
    const isPassedOn = file.risk.reasons.some(
      (reason) => reason.kind === 'users' && reason.files > 1,
    );
    return { kind: 'one', path: at(own, 0).path, isPassedOn };
  }
  return users.length < all.length ? { kind: 'examples' } : undefined;
}
