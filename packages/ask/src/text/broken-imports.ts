/** What an edit has just broken: names that a file no longer exports, and that others still ask for. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { capped, count } from '@ctxgraph/documents';
import type { File, Graph } from '@ctxgraph/graph';
import { append, closure, once, tryGit } from '@ctxgraph/workspace';

const SHOWN = 6;

export function brokenImports(graph: Graph, path: string): string[] {
  const files = [...graph.files.values()].filter(({ inert }) => !inert);
  if (!graph.files.has(path)) {
    const stem = (name: string): string => name.replace(/(\/index)?(\.[cm]?[jt]sx?)?$/, '');
    const lost = new Set(
      graph.unresolved.filter(({ aim }) => stem(aim ?? '') === stem(path)).map(({ file }) => file),
    );
    const users = files.filter((file) => lost.has(file.path));
    return users.length > 0 && !existsSync(join(graph.workspace.root, path))
      ? [`${path} is gone, and is still imported by ${listed(users)}.`]
      : [];
  }
  const askers = files.filter(({ missing }) => missing.length > 0);
  if (askers.length === 0) return [];

  const barrels = closure([path], (inner) =>
    files
      .filter(({ imports }) => imports.some((edge) => edge.file === inner))
      .filter((file) => /\bexport\b[^;]*\bfrom\b/.test(graph.workspace.files.read(file.path)))
      .map((file) => file.path),
  );
  // Behind a barrel, the name could have been another file's.
  const formerWords = once(
    () =>
      new Set(tryGit(graph.workspace.root, 'cat-file', 'blob', `HEAD:./${path}`)?.match(/[\w$]+/g)),
  );
  const byName = new Map<string, File[]>();
  for (const user of askers) {
    for (const name of user.missing) {
      const sources = user.imports
        .filter(({ names }) => names.includes(name))
        .map(({ file }) => file);
      if (
        sources.includes(path) ||
        (sources.some((file) => barrels.has(file)) && formerWords().has(name))
      )
        append(byName, name, user);
    }
  }
  return [...byName].map(
    ([name, users]) =>
      `${path} does not export ${name} now, which is still imported by ${listed(users)}.`,
  );
}

function listed(users: File[]): string {
  return `${count(users.length, 'file')}: ${capped(
    users.map(({ path }) => path),
    SHOWN,
  )}`;
}
