/** Marks the files that something other than an import loads. */

import type { Entrance, File } from '@ctxgraph/model';
import { folderOf, nameOf, sortedUnique } from '@ctxgraph/workspace';
import type { Ownership } from '../projects/ownership';
import type { ResolvedModule } from '../resolve/resolve-all';

export function markEntrances(
  files: Map<string, File>,
  stated: Entrance[],
  modules: Map<string, ResolvedModule>,
  ownership: Ownership,
): void {
  const found = calledByFrameworks(files, modules);
  modules.forEach(({ imports, targets, isScript, isAmbient }, path) => {
    if (files.get(path)?.inert) return;
    imports.forEach(({ starts }, index) => {
      const target = targets[index];
      if (starts !== undefined && target?.kind === 'file')
        found.push({
          file: target.path,
          kind: starts,
          name: starts.endsWith(' of') ? nameOf(path) : undefined,
        });
    });
    if (isScript) found.push({ file: path, kind: 'script' });
    if (isAmbient) found.push({ file: path, kind: 'ambient declarations' });
  });

  files.forEach((file) => {
    if (
      file.kind === 'config' &&
      modules.get(file.path)?.imports.some(({ kind }) => kind === 'reexport')
    )
      loadPassedOn(file);
  });
  const isForeign = ({ file, by }: Entrance): boolean =>
    by !== undefined && ownership(by) !== ownership(file);
  for (const entrance of [...stated, ...found]) {
    const { file: path, kind, name, routes, by, wraps = [] } = entrance;
    const file = files.get(path);
    // A test beside a page, in a folder of routes, is no page.
    if (!file || file.inert || (file.kind !== 'source' && file.kind !== 'asset')) continue;
    if (!file.entry) {
      file.entry = { kind: by && isForeign(entrance) ? withOrigin(kind, by) : kind, name };
      const isRoute = name?.startsWith('/') === true || wraps.length > 0;
      if (isRoute) loadPassedOn(file);
    }
    if (routes) file.entry.routes = routes;
    if (isForeign(entrance)) file.entry.isRunFromOutside = true;
    for (const inner of wraps.flatMap((other) => files.get(other) ?? []))
      if (inner !== file && inner.kind !== 'test' && !inner.wrappers.includes(path))
        inner.wrappers = [...inner.wrappers, path];
  }
}

/** The files whose own code shows that a framework calls them, also through a project's own decorator. */
function calledByFrameworks(
  files: Map<string, File>,
  modules: Map<string, ResolvedModule>,
): Entrance[] {
  const found: Entrance[] = [];
  const wrappers = new Map<string, Map<string, string>>();
  modules.forEach(({ entry, decorators }, file) => {
    if (entry) found.push({ file, ...entry });
    if (decorators) wrappers.set(file, new Map(Object.entries(decorators)));
  });
  if (wrappers.size === 0) return found;
  files.forEach((user) => {
    if (!user.declarations.some(({ kind }) => kind === 'class')) return;
    for (const { file, symbol, typeOnly } of user.uses) {
      const kind = typeOnly ? undefined : wrappers.get(file)?.get(symbol);
      if (kind !== undefined) found.push({ file: user.path, kind });
    }
  });
  return found;
}

/** A script's name alone would be taken for one of the file's own project. */
function withOrigin(kind: string, by: string): string {
  const folder = folderOf(by);
  return kind.replace(/(?=by the script)/, `from ${folder === '.' ? 'the root' : folder} `);
}

/** What a route or a config passes on is what its loader asks for. */
function loadPassedOn(file: File): void {
  file.loads = sortedUnique([
    ...file.loads,
    ...file.imports
      .filter((edge) => edge.names.includes('*') && edge.timing === 'eager')
      .map((edge) => edge.file),
    ...file.forwards.filter(({ typeOnly }) => !typeOnly).map((use) => use.file),
  ]);
}
