/** Where the graph may be missing users, and why. */

import { isOtherLanguage } from '../languages/list';
import type { File, Project } from '../model';
import type { Module } from '../parse/module';
import type { Doubts } from './doubts';

const UNFOLLOWED = 'an import that could not be followed may lead here';
const UNPARSED = 'its language is not parsed';
const UNIMPORTED = 'another project may load it without an import';

export interface HiddenUsers {
  ofFile: (file: File) => string | undefined;
  /** Only users in other projects count here. */
  ofProject: (name: string) => string | undefined;
}

export function hiddenUsers(
  files: Map<string, File>,
  projects: Project[],
  doubts: Doubts,
  modules: Map<string, Module>,
): HiddenUsers {
  const inFiles = new Set<string>();
  const inProjects = new Map<string | null, string>();
  const fromOutside = new Set<string | null>();

  modules.forEach(({ problem }, path) => {
    const file = problem && files.get(path);
    if (file?.kind !== 'source') return;
    inProjects.set(file.project, 'a file here could not be read in full');
    // A skipped file may import from any project that its own depends on.
    const dependencies = problem?.isSkipped
      ? projects.find(({ name }) => name === file.project)?.dependencies
      : [];
    for (const { project } of dependencies ?? [])
      inProjects.set(project, 'a file that may import it was skipped');
  });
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

  // Tools load a package by the name in their settings: a preset, a plugin, a shared config.
  const loadedByName = new Set(
    projects
      .filter(({ dependents }) =>
        dependents.some(({ kind }) => kind === 'declared' || kind === 'config'),
      )
      .flatMap(({ entries }) => entries.map(({ file }) => file)),
  );
  const parsed = new Set<string | null>();
  const foreign = new Set<string | null>();
  files.forEach(({ kind, path, project }) => {
    if (kind === 'source') (isOtherLanguage(path) ? foreign : parsed).add(project);
  });

  return {
    ofFile({ path, kind, project }) {
      if (kind === 'test') return undefined;
      if (isOtherLanguage(path)) return UNPARSED;
      if (kind === 'asset' || kind === 'config') return 'it can be used without an import';
      if (inFiles.has(path)) return UNFOLLOWED;
      return inProjects.get(project) ?? (loadedByName.has(path) ? UNIMPORTED : undefined);
    },
    ofProject(name) {
      if (foreign.has(name) && !parsed.has(name)) return UNPARSED;
      return fromOutside.has(name) ? UNFOLLOWED : undefined;
    },
  };
}
