/** A test that imports another package by its name may get that package's last build, and so not see a change. */

import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { printed, roleInvocation } from '@ctxgraph/documents';
import { withoutScriptEnding, type Graph } from '@ctxgraph/graph';
import {
  asArray,
  asObject,
  closure,
  groupBy,
  isInside,
  joinPath,
  readText,
  realPathOf,
  toWorkspacePath,
  type Manifest,
} from '@ctxgraph/workspace';

const STUB_BYTES = 8000;
/** A path that is imported, or passed to a loader. */
const LOADED_PATH = /(?:\bfrom |\()\s*["']([./][^"'\n]*)["']/g;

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
      (path) =>
        !workspace.files.has(path) &&
        (changedAt(path) ?? Infinity) < lastEdit &&
        !isStub(graph, path),
    );
    if (stale === undefined) return [];
    const build = roleInvocation(workspace, project, 'Build');
    return `${stale} was built before the change, and other projects' tests may load it. Build first${build ? `: ${printed(build)}` : '.'}`;
  });
}

/** A link or a few lines that lead to the source, as `preconstruct dev` and `unbuild --stub` write them. */
function isStub({ workspace: { root }, files }: Graph, path: string): boolean {
  const built = realPathOf(join(root, path));
  const isSource = (absolute: string): boolean =>
    ['', '.ts', '.tsx'].some((extension) =>
      [absolute, withoutScriptEnding(absolute)].some(
        (stem) => files.get(toWorkspacePath(root, stem + extension))?.kind === 'source',
      ),
    );
  if (isSource(built)) return true;
  // With --untrusted, a link out of the workspace may not be read.
  if (!isInside(root, built) || statSync(built).size > STUB_BYTES) return false;
  return [...readText(built).matchAll(LOADED_PATH)].some(([, loaded = '']) =>
    isSource(resolve(dirname(built), loaded)),
  );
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
