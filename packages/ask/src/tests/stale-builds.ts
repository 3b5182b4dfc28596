/** A test that imports another package by its name may get that package's last build, and so not see a change. */

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { printed, roleInvocation } from '@ctxgraph/documents';
import type { Graph } from '@ctxgraph/graph';
import { asArray, asObject, closure, groupBy, joinPath, type Manifest } from '@ctxgraph/workspace';

/** @returns a note for each changed package that others test, and whose built entry is older than the change. */
export function staleBuilds(graph: Graph, changed: string[], tests: string[]): string[] {
  const { workspace, files, projects } = graph;
  const changedAt = (path: string): number | undefined =>
    statSync(join(workspace.root, path), { throwIfNoEntry: false })?.mtimeMs;
  const testers = [...new Set(tests.map((path) => files.get(path)?.project))];
  const sources = changed
    .flatMap((path) => files.get(path) ?? [])
    .filter(({ kind }) => kind === 'source');

  return [...groupBy(sources, ({ project }) => project)].flatMap(([name, edited]) => {
    const project = projects.get(name ?? '');
    if (!project?.manifest || testers.every((tester) => tester === name)) return [];
    const lastEdit = edited.reduce((last, { path }) => Math.max(last, changedAt(path) ?? 0), 0);
    const stale = scriptsNamedBy(project.manifest).find(
      (path) => !workspace.files.has(path) && (changedAt(path) ?? Infinity) < lastEdit,
    );
    if (stale === undefined) return [];
    const build = roleInvocation(workspace, project, 'Build');
    return `${stale} was built before the change, and other projects' tests may load it. Build first${build ? `: ${printed(build)}` : '.'}`;
  });
}

function scriptsNamedBy({ folder, json }: Manifest): string[] {
  const values = closure<unknown>([json.exports, json.main, json.module], (value) => [
    ...asArray(value),
    ...Object.values(asObject(value)),
  ]);
  return [...values].flatMap((value) =>
    typeof value === 'string' && /^[^*]*\.[cm]?js$/.test(value) ? joinPath(folder, value) : [],
  );
}
