import { compareText } from './collections';
import { ExportTable } from './link/export-table';
import type { Linking } from './link/link-file';
import { linkFiles, resolveModules } from './link/link-files';
import { linkProjects } from './link/link-projects';
import type { DeclaredProject, File, Graph, Names, Unresolved, Workspace } from './model';

import type { Module } from './parse/module';

import { findProjects } from './projects/find-projects';
import type { NxGraph } from './projects/nx-api';
import { ownershipOf, type Ownership } from './projects/ownership';
import { assess } from './reach/assess';
import { hiddenUsers } from './reach/hidden-users';
import { entryPointsOf } from './resolve/entry-points';
import { Packages } from './resolve/packages';
import { Resolver } from './resolve/resolver';
import { Tsconfigs } from './resolve/tsconfigs';
import type { Survey } from './survey';

export type Analysis = Omit<Graph, 'workspace' | 'names'>;

/** The costly second half of building a graph: projects, links, tests and risk. */
export async function analyse(survey: Survey, nxGraph: NxGraph | undefined): Promise<Analysis> {
  const { workspace, paths } = survey;
  const warnings: string[] = [];
  const [declared, modules] = await Promise.all([
    findProjects(workspace, nxGraph, warnings),
    survey.parsed.load(),
  ]);

  const ownership = ownershipOf(declared);
  const linking = prepareLinking(workspace, declared, ownership, paths, modules, warnings);
  const entryPoints = entryPointsOf(declared, ownership, linking.resolver, workspace.files);
  const files = linkFiles(workspace, paths, [...entryPoints.values()].flat(), ownership, linking);
  const projects = linkProjects(workspace, entryPoints, files, ownership, linking);

  const unresolved = distinct(linking.unresolved);
  const hidden = hiddenUsers(files, projects, unresolved, modules, ownership);
  return {
    ...assess(files, projects, hidden),
    unresolved,
    warnings: [...warnings, ...sourceWarnings(modules, files), ...workspace.files.takeWarnings()],
  };
}

/** What a stored graph lacks: it is worked out again for the few questions that need it. */
export async function namesIn(
  { workspace, paths, parsed }: Survey,
  projects: DeclaredProject[],
): Promise<Names> {
  const { table, resolver } = prepareLinking(
    workspace,
    projects,
    ownershipOf(projects),
    paths,
    await parsed.load(),
    [],
  );
  return {
    exportsOf: (path) => table.exportsOf(path),
    resolve(specifier, importer) {
      const target = resolver.from(importer)(specifier, true);
      return target.kind === 'file' ? target.path : undefined;
    },
  };
}

function prepareLinking(
  workspace: Workspace,
  projects: DeclaredProject[],
  ownership: Ownership,
  paths: string[],
  modules: Map<string, Module>,
  warnings: string[],
): Linking {
  const { files } = workspace;
  const packages = new Packages(workspace, projects);
  const roots = new Set(['.', ...projects.map(({ root }) => root)]);
  const resolver = new Resolver(
    workspace,
    packages,
    new Tsconfigs(files, packages, roots, warnings),
  );
  const listed = new Set(paths);
  return {
    files,
    resolver,
    table: new ExportTable(resolveModules(modules, resolver)),
    rootOf: (path) => ownership(path)?.root ?? '.',
    isListed: (path) => listed.has(path),
    unresolved: [],
  };
}

function distinct(unresolved: Unresolved[]): Unresolved[] {
  const byKey = new Map(unresolved.map((item) => [`${item.file}\0${item.specifier}`, item]));
  return [...byKey].sort(([a], [b]) => compareText(a, b)).map(([, item]) => item);
}

/** Fixtures are often broken on purpose. */
function sourceWarnings(modules: Map<string, Module>, files: Map<string, File>): string[] {
  return [...modules].flatMap(([path, { problem, warning = [] }]) => {
    if (files.get(path)?.inert) return [];
    if (!problem) return warning;
    const outcome = problem.isSkipped
      ? 'Skipped: what it imports is unknown.'
      : 'Using what could be read.';
    return `${path}:${problem.line}: ${problem.message.replace(/\.$/, '')}. ${outcome}`;
  });
}
