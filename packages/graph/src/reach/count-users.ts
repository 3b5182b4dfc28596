/** Counts the direct users of each file, as risk goes by them. */

import type { File } from '@ctxgraph/model';
import { append, at, NOTHING, sortedUnique } from '@ctxgraph/workspace';
import type { NameEdges } from '../compact/name-edges';
import { idIn, POSSIBLE } from '../compact/rows';
import type { Users } from './risk';
import type { UseGraph } from './use-graph';

/**
 * @param direct by place, the users of each file; `runners` has those that take more than types.
 * @param counts whether a user counts for a file.
 */
export function countUsers(
  files: File[],
  names: NameEdges,
  direct: (File[] | undefined)[],
  runners: (File[] | undefined)[],
  counts: (file: File, user: File) => boolean,
): Users[] {
  const barrels = barrelsOver(files);
  const extraNames = namesBeyondFirst(files, names, counts);
  return files.map((file, id) => {
    const users = [
      ...new Set((direct[id] ?? NOTHING).concat(barrels.get(file.path) ?? NOTHING)),
    ].filter((user) => counts(file, user));
    // Tests count as files only for a helper of theirs, but a project counts also if only its tests use the file.
    const dependent = file.kind === 'support' ? users : users.filter(isProductCode);
    const projects = otherProjects(file, users).length;
    const running = (): File[] =>
      users
        .filter(({ wrappers }) => wrappers.includes(file.path))
        .concat(runners[id] ?? NOTHING)
        .filter((user) => counts(file, user));
    return {
      files: dependent.length,
      foreignFiles: dependent.filter(({ project }) => project !== file.project).length,
      names: dependent.length + at(extraNames, id),
      projects,
      projectsRunning: projects === 0 ? 0 : otherProjects(file, running()).length,
    };
  });
}

export function otherProjects(file: File, users: File[]): string[] {
  const others = users.filter(({ project }) => project !== file.project && project !== null);
  return others.length === 0
    ? NOTHING
    : sortedUnique(others.flatMap(({ project }) => project ?? []));
}

function isProductCode({ kind }: File): boolean {
  return kind !== 'test' && kind !== 'support';
}

/** For each file, those that re-export from it. They run none of it, but an edit to its exports reaches them. */
function barrelsOver(files: File[]): Map<string, File[]> {
  const barrels = new Map<string, File[]>();
  files.forEach((file) => {
    if (file.kind !== 'source' || file.inert) return;
    const passed = file.forwards.map((use) => use.file);
    for (const { file: path, names } of file.imports) if (names.includes('*')) passed.push(path);
    if (passed.length > 0) for (const path of new Set(passed)) append(barrels, path, file);
  });
  return barrels;
}

/** For each file, how many names its users take after each one's first. */
function namesBeyondFirst(
  files: File[],
  names: NameEdges,
  counts: (file: File, user: File) => boolean,
): Int32Array {
  const extra = new Int32Array(files.length);
  files.forEach((user, id) => {
    if (user.inert || !isProductCode(user)) return;
    let last = -1;
    names.forEachUse(id, (used, flags) => {
      if (flags & POSSIBLE) return;
      if (used === last && counts(at(files, used), user)) extra[used] = at(extra, used) + 1;
      last = used;
    });
  });
  return extra;
}

/**
 * For each file, those that use what it declares, load it, or get names through it. A test that only
 * takes a whole module, as a mock does to keep it, shows no use of any one file behind it.
 */
export function directUsers({ files, edges, names, plain }: UseGraph): (File[] | undefined)[] {
  const users = new Array<File[] | undefined>(files.length);
  // For each file, the last user that may use it, and the last that surely does.
  const [possible, sure] = [
    new Int32Array(files.length).fill(-1),
    new Int32Array(files.length).fill(-1),
  ];
  files.forEach((user, id) => {
    if (!isProductCode(user)) {
      names.forEachUse(id, (used, flags) => ((flags & POSSIBLE ? possible : sure)[used] = id));
      plain.imports.out.forEachIn(id, (cell) => (sure[idIn(cell)] = id));
    }
    edges[id]?.forEach((node) => {
      const used = node % files.length;
      if (possible[used] === id && sure[used] !== id) return;
      const known = users[used];
      if (!known) users[used] = [user];
      else if (known[known.length - 1] !== user) known.push(user);
    });
  });
  return users;
}
