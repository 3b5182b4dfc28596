/** Which projects get documents, judged without the graph, for `ctx init` and the Nx plugin. */

import { join } from 'node:path';
import { looksLikeExample } from '@ctxgraph/graph';
import { MARKER } from '@ctxgraph/knowledge';
import {
  asObject,
  asString,
  contentAt,
  globMatcher,
  joinPath,
  readManifest,
  type Workspace,
} from '@ctxgraph/workspace';

/**
 * Leaves out excluded projects and plain examples. An example that only an import or a fragment
 * gives documents counts once it has them.
 */
export function documentedRoots(
  { root: workspaceRoot, files, config }: Pick<Workspace, 'root' | 'files' | 'config'>,
  roots: string[],
): string[] {
  const manifests = new Map(roots.map((root) => [root, readManifest(files, root)]));
  const dependedOn = new Set(
    [...manifests.values()].flatMap((manifest) => [...(manifest?.dependencies.keys() ?? [])]),
  );
  const matchesExclusion = globMatcher(config.exclude.projects);

  const isExcluded = (root: string): boolean => {
    if (config.exclude.projects.length === 0) return false;
    const manifest = manifests.get(root);
    const name =
      asString(files.readJson(joinPath(root, 'project.json'))?.name) ??
      asString(asObject(manifest?.json.nx).name) ??
      manifest?.name;
    return matchesExclusion(root) || (name !== undefined && matchesExclusion(name));
  };
  const isPlainExample = (root: string): boolean => {
    const { name, json } = manifests.get(root) ?? {};
    const published = json?.version !== undefined && json.private !== true;
    const isUsed = name !== undefined && dependedOn.has(name);
    return !config.examples && !isUsed && looksLikeExample({ root, published });
  };
  const hasBlock = (root: string): boolean => {
    const path = join(workspaceRoot, root, 'AGENTS.md');
    return MARKER.test(contentAt(path, 'EACCES', 'EISDIR', 'ELOOP')?.toString() ?? '');
  };
  return roots.filter(
    (root) => root === '.' || !(isExcluded(root) || isPlainExample(root)) || hasBlock(root),
  );
}
