/** Where the graph may be missing users, and why. */

import type { File, Unresolved } from '../model';
import type { Ownership } from '../projects/ownership';
import { isOtherLanguage } from '../workspace/file-kind';

const UNFOLLOWED = 'an import that could not be followed may lead here';
const UNPARSED = 'its language is not parsed';

export interface HiddenUsers {
  ofFile: (file: File) => string | undefined;
  /** Whether a computed specifier names the file's folder, so that tests may well reach it. */
  mayBeLoaded: (path: string) => boolean;
  /** Only users in other projects count here. */
  ofProject: (name: string) => string | undefined;
}

/** @param unreadable files that could be parsed only in part. */
export function hiddenUsers(
  files: Map<string, File>,
  unresolved: Unresolved[],
  unreadable: string[],
  ownership: Ownership,
): HiddenUsers {
  const inFiles = new Set<string>();
  const inProjects = new Map<string | null, string>();
  const fromOutside = new Set<string | null>();

  for (const path of unreadable) {
    const file = files.get(path);
    if (file?.kind === 'source')
      inProjects.set(file.project, 'a file here could not be read in full');
  }
  for (const { file, candidates } of unresolved) {
    const importer = files.get(file);
    if (!importer || importer.inert) continue;
    const paths = Array.isArray(candidates) ? candidates : [candidates.folder];
    for (const path of paths) {
      const project = ownership(path)?.name ?? null;
      if (project !== importer.project) fromOutside.add(project);
      if (Array.isArray(candidates)) inFiles.add(path);
      // Configs and tests load tools and fixtures by computed paths all the time.
      else if (importer.kind === 'source' || project !== importer.project)
        inProjects.set(project, UNFOLLOWED);
    }
  }

  const sources = [...files.values()].filter(({ kind }) => kind === 'source');
  const parsed = new Set(
    sources.filter(({ path }) => !isOtherLanguage(path)).map(({ project }) => project),
  );
  const foreign = new Set(
    sources.filter(({ path }) => isOtherLanguage(path)).map(({ project }) => project),
  );

  return {
    mayBeLoaded: (path) => inFiles.has(path),
    ofFile({ path, kind, project }) {
      if (kind === 'test') return undefined;
      if (isOtherLanguage(path)) return UNPARSED;
      if (kind === 'asset' || kind === 'config') return 'it can be used without an import';
      return inFiles.has(path) ? UNFOLLOWED : inProjects.get(project);
    },
    ofProject(name) {
      if (foreign.has(name) && !parsed.has(name)) return UNPARSED;
      return fromOutside.has(name) ? UNFOLLOWED : undefined;
    },
  };
}
