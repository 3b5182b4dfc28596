/** Where the graph may be missing users, and why. A file is `low` only if none of this applies. */

import {
  isOtherLanguage,
  type File,
  type HiddenCause,
  type Module,
  type Project,
} from '@ctxgraph/model';
import { append, closure } from '@ctxgraph/workspace';
import type { Doubts } from './doubts';

export function isUnimported(cause: HiddenCause | undefined): boolean {
  return cause === 'unimported' || cause === 'only-by-name';
}

export interface HiddenUsers {
  /** @param users those that are known. */
  ofFile: (file: File, users: File[]) => HiddenCause | undefined;
  /** Only users in other projects count here. */
  ofProject: (name: string) => HiddenCause | undefined;
}

export function hiddenUsers(
  files: Map<string, File>,
  projects: Project[],
  doubts: Doubts,
  modules: Map<string, Module>,
): HiddenUsers {
  const { inFiles, fromOutside } = doubted(files, doubts);
  const inProjects = unread(files, projects, modules);

  // Tools load a package by the name in their settings: a preset, a plugin, a shared config.
  const loadedByName = new Set(
    projects
      .filter(({ dependents }) =>
        dependents.some(({ kind }) => kind === 'declared' || kind === 'config'),
      )
      .flatMap(({ entries }) =>
        entries.flatMap(({ file, exports }) => [file, ...exports.map((exported) => exported.file)]),
      ),
  );
  const unseen = new Set(projects.filter(({ parts }) => parts.length > 0).map(({ name }) => name));
  const parsed = new Set<string | null>();
  const foreign = new Set<string | null>();
  const importers = new Map<string, File[]>();
  files.forEach((file) => {
    if (file.kind === 'source') (isOtherLanguage(file.path) ? foreign : parsed).add(file.project);
    if (isCounted(file))
      file.imports.forEach((edge) => {
        append(importers, edge.file, file);
      });
  });
  // Whatever loads a barrel that nothing imports takes these names, beside their known users.
  const passedOn = new Set<string>();
  files.forEach(({ path, kind, entry, inert, forwards }) => {
    if (kind === 'source' && !entry && !inert && !importers.has(path))
      for (const { file } of forwards) passedOn.add(file);
  });
  /** Whether only barrels lead to it, and one of those is itself a mystery. */
  const isBehindMystery = (file: File): boolean =>
    [
      ...closure(
        [file],
        ({ path }) => importers.get(path)?.filter((importer) => !importer.runnable) ?? [],
      ),
    ].some(({ path }) => path !== file.path && !importers.get(path)?.some(takesFrom(path)));

  return {
    ofFile(file, users) {
      const { path, kind, project } = file;
      if (isOtherLanguage(path)) return 'unparsed';
      if (kind === 'test') return undefined;
      if (kind === 'asset' || kind === 'config') return 'needs-no-import';
      if (kind === 'support') return users.length === 0 ? 'unimported' : undefined;
      if (!users.some(isCounted)) {
        if (!importers.has(path)) {
          if (users.length > 0) return inFiles.has(path) ? 'unfollowed-import' : 'only-tests';
          return loadedByName.has(path) ? 'only-by-name' : 'unimported';
        }
        if (isBehindMystery(file)) return 'passed-on';
      }
      if (passedOn.has(path)) return 'passed-on';
      if (inFiles.has(path)) return 'unfollowed-import';
      return inProjects.get(project) ?? (loadedByName.has(path) ? 'also-by-name' : undefined);
    },
    ofProject(name) {
      if (unseen.has(name) || (foreign.has(name) && !parsed.has(name))) return 'unparsed';
      return fromOutside.has(name) ? 'unfollowed-import' : undefined;
    },
  };
}

/** Whether an importer really imports or loads a file. One that only names its path hands it to a tool. */
function takesFrom(path: string): (importer: File) => boolean {
  return ({ imports, loads }) =>
    loads.includes(path) ||
    imports.some(
      ({ file, specifiers, names }) => file === path && specifiers.length + names.length > 0,
    );
}

/** A test shows that a file works, and not who needs it. */
function isCounted({ kind, inert }: File): boolean {
  return !inert && kind !== 'test' && kind !== 'support';
}

function doubted(
  files: Map<string, File>,
  doubts: Doubts,
): { inFiles: Set<string>; fromOutside: Set<string | null> } {
  const inFiles = new Set<string>();
  const fromOutside = new Set<string | null>();
  const seen = new Set<string[]>();
  files.forEach((importer) => {
    for (const paths of doubts.from(importer)) {
      const first = files.get(paths[0] ?? '');
      if (first && first.project !== importer.project) fromOutside.add(first.project);
      // A test or a tool that loads it is no user that a change could break.
      if (seen.has(paths) || (importer.kind !== 'source' && first?.project === importer.project))
        continue;
      seen.add(paths);
      for (const path of paths) inFiles.add(path);
    }
  });
  return { inFiles, fromOutside };
}

/** A file that was skipped may import anything of its project, and of those that it depends on. */
function unread(
  files: Map<string, File>,
  projects: Project[],
  modules: Map<string, Module>,
): Map<string | null, HiddenCause> {
  const reasons = new Map<string | null, HiddenCause>();
  modules.forEach(({ problem }, path) => {
    const file = problem && files.get(path);
    if (file?.kind !== 'source' || !problem?.isSkipped) return;
    reasons.set(file.project, 'skipped-here');
    for (const { project } of projects.find(({ name }) => name === file.project)?.dependencies ??
      [])
      reasons.set(project, 'skipped-in-dependent');
  });
  return reasons;
}
