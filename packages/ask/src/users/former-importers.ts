import { isParsed, withoutScriptEnding, type Graph } from '@ctxgraph/graph';
import { folderOf, isInside, leavesWorkspace } from '@ctxgraph/workspace';

/** The files whose imports aim at a path that is gone, or lies above the workspace root. */
export function formerImporters({ unresolved }: Graph, path: string): string[] {
  const stem = (file: string): string =>
    withoutScriptEnding(file).replace(/(\/index)?(\.json)?$/, '');
  // Code above the workspace root is not read, so it may import any in its folder.
  const isBehind = (aim: string): boolean =>
    leavesWorkspace(aim) &&
    isParsed(path) &&
    !aim.endsWith('.json') &&
    isInside(folderOf(aim), path);
  return unresolved
    .filter(
      ({ reason, aim }) =>
        aim !== undefined &&
        (isBehind(aim) ||
          (reason === 'no-source'
            ? isParsed(path) && isInside(aim, path)
            : stem(aim) === stem(path))),
    )
    .map(({ file }) => file);
}
