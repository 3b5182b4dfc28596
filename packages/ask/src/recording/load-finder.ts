import type { Graph } from '@ctxgraph/graph';
import { closure, groupBy, memo } from '@ctxgraph/workspace';

/** Finds all that loading some files may load, through imports that could not be followed too. */
export function loadFinder({ files, unresolved }: Graph): (starts: string[]) => Set<string> {
  const doubts = groupBy(unresolved, ({ file }) => file);
  const known = new Map<string, string[]>();
  const next = (path: string): string[] => [
    ...(files.get(path)?.imports ?? []).flatMap(({ file, timing }) =>
      timing === 'types' ? [] : file,
    ),
    ...(files.get(path)?.loads ?? []),
    ...(doubts.get(path) ?? []).flatMap(({ candidates }) =>
      Array.isArray(candidates) ? candidates : [],
    ),
  ];
  return (starts) => closure(starts, (path) => memo(known, path, () => next(path)));
}
