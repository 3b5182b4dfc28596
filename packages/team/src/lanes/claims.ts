/** From what a lane is given to the paths that are its own, and whether two lanes share any. */

import {
  claimTest,
  findTarget,
  isGlob,
  isLockfile,
  placeOf,
  type Claim,
  type Lane,
} from '@ctxgraph/ask';
import type { Graph } from '@ctxgraph/graph';
import {
  at,
  folderOf,
  InputError,
  isDocument,
  isInside,
  joinPath,
  leavesWorkspace,
  nameOf,
  treeMatcher,
} from '@ctxgraph/workspace';

type Claimant = Pick<Lane, 'name' | 'claims'>;

export async function claimOf(graph: Graph, target: string, cwd: string): Promise<Claim> {
  const { files } = graph.workspace;
  const place = placeOf(graph.workspace, cwd, target);
  if (isGlob(target)) {
    const pattern = files.paths.some(treeMatcher([place])) ? place : joinPath(target);
    if (leavesWorkspace(pattern)) throw new InputError(`${target} is outside the workspace.`);
    return { pattern, except: [] };
  }
  // A slash at the end claims a folder that is yet to be made.
  if (
    target.endsWith('/') &&
    !leavesWorkspace(place) &&
    !files.hasFolder(place) &&
    !files.hasFolder(joinPath(target))
  )
    return { pattern: place, except: [] };
  const { project, place: folder, paths, symbol } = await findTarget(graph, target, cwd);
  if (symbol) throw new InputError(`A lane takes whole files, and ${target} is one export.`);
  if (!project) return { pattern: folder ?? at(paths, 0), except: [] };
  const inner = [...graph.projects.values()]
    .map(({ root }) => root)
    .filter((root) => root !== project.root && isInside(project.root, root));
  return {
    pattern: project.root,
    except: inner.filter((root) => !inner.some((outer) => isInside(outer, root))),
  };
}

/** The paths that both claim: those that exist, or else one that either might create. */
export function overlapOf({ workspace }: Graph, a: Claimant, b: Claimant): string[] {
  const [inA, inB] = [claimTest(a), claimTest(b)];
  const isShared = (path: string): boolean => inA(path) && inB(path);
  const existing = workspace.files.paths.filter(
    (path) => isShared(path) && !isLockfile(path) && !isDocument(path),
  );
  if (existing.length > 0) return existing;

  const patterns = [...a.claims, ...b.claims]
    .map(({ pattern }) => pattern)
    .filter((pattern) => !workspace.files.has(pattern));
  const filled = (glob: string): string =>
    glob
      .replace(/\{([^,}]*)[^}]*\}/g, '$1')
      .replaceAll('**/', '')
      .replace(/\*+|\?/g, 'x');
  const folders = patterns.map((pattern) =>
    isGlob(pattern) ? folderOf(filled(pattern)) : pattern,
  );
  const names = patterns.map((pattern) => (isGlob(pattern) ? nameOf(filled(pattern)) : 'x'));
  return folders
    .flatMap((folder) => names.map((name) => joinPath(folder, name)))
    .filter(isShared)
    .slice(0, 1)
    .map((path) => `a new ${path}`);
}
