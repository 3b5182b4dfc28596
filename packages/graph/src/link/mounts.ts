/** Gives a router's routes the prefixes under which other routers mount it. */

import type { File } from '@ctxgraph/model';
import { append, memo, sortedUnique } from '@ctxgraph/workspace';
import { routeFrom } from '../parse/route-path';
import type { ExportTable } from './export-table';

/** Mounts multiply along a chain of routers. */
const MOST_PREFIXES = 8;

export function prefixRoutes(files: Map<string, File>, table: ExportTable): void {
  const parents = new Map<string, { by: string; prefix: string }[]>();
  table.modules.forEach(({ mounts, targets }, by) => {
    // A test mounts a router where it likes.
    if (!mounts || files.get(by)?.kind !== 'source') return;
    for (const { from, name, prefix } of mounts) {
      const target = targets[from];
      if (target?.kind === 'file')
        append(parents, table.expect(target.path, name).file, { by, prefix });
    }
  });

  const known = new Map<string, string[]>();
  const prefixesOf = (path: string): string[] =>
    memo(known, path, () => {
      // What a circle of mounts finds when it comes round.
      known.set(path, []);
      const prefixes = parents
        .get(path)
        ?.flatMap(({ by, prefix }) => prefixesOf(by).map((above) => routeFrom(above, prefix)));
      return prefixes?.length ? sortedUnique(prefixes).slice(0, MOST_PREFIXES) : ['/'];
    });
  table.modules.forEach(({ entry: own, isRouter }, path) => {
    const entry = isRouter && own ? files.get(path)?.entry : undefined;
    if (!entry?.routes) return;
    const { routes } = entry;
    entry.routes = parents.has(path)
      ? sortedUnique(prefixesOf(path).flatMap((top) => routes.map((each) => routeFrom(top, each))))
      : // Without its mount, the root of a router may be any address.
        routes.filter((route) => route !== '/');
  });
}
