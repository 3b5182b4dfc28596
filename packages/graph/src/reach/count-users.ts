/** Counts the direct users of each file, as risk goes by them. */

import type { File } from '@ctxgraph/model';
import { append, NOTHING, sortedUnique } from '@ctxgraph/workspace';
import type { Users } from './risk';

/**
 * @param direct by place, the users of each file; `runners` has those that take more than types.
 * @param counts whether a user counts for a file.
 */
export function countUsers(
  files: File[],
  direct: (File[] | undefined)[],
  runners: (File[] | undefined)[],
  counts: (file: File, user: File) => boolean,
): Users[] {
  const barrels = barrelsOver(files);
  const extraNames = namesBeyondFirst(files, counts);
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
      names: dependent.length + (extraNames.get(file.path) ?? 0),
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
  counts: (file: File, user: File) => boolean,
): Map<string, number> {
  const byPath = new Map(files.map((file) => [file.path, file]));
  const extra = new Map<string, number>();
  files.forEach((user) => {
    if (user.inert || !isProductCode(user)) return;
    // Uses are in order of file.
    let last: string | undefined;
    user.uses.forEach(({ file: path, isPossible }) => {
      if (isPossible) return;
      const file = path === last ? byPath.get(path) : undefined;
      if (file && counts(file, user)) extra.set(path, (extra.get(path) ?? 0) + 1);
      last = path;
    });
  });
  return extra;
}

/** Drops the tests that only take a whole module, as a mock does to keep it: they show no use of any one file behind it. */
export function withoutVagueTests(
  files: File[],
  direct: (File[] | undefined)[],
): (File[] | undefined)[] {
  const vague = new Map<File, Set<string>>();
  for (const file of files.filter(
    (each) => !isProductCode(each) && each.uses.some(({ isPossible }) => isPossible),
  )) {
    const paths = new Set(file.uses.map((use) => use.file));
    for (const edge of [...file.uses.filter(({ isPossible }) => !isPossible), ...file.imports])
      paths.delete(edge.file);
    vague.set(file, paths);
  }
  return vague.size === 0
    ? direct
    : files.map(({ path }, id) => direct[id]?.filter((user) => !vague.get(user)?.has(path)));
}
