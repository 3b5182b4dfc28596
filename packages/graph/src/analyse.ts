import { compareText } from '@ctxgraph/workspace';
import type { GraphOptions } from './build-graph';
import { ExportTable } from './link/export-table';
import type { Linking } from './link/link-file';
import { linkFiles } from './link/link-files';
import { linkProjects } from './link/link-projects';
import type { DeclaredProject, File, Graph, Names, Unresolved } from './model';
import type { Module } from './parse/module';
import { findProjects } from './projects/find-projects';
import { nxSource } from './projects/nx-source';
import { ownershipOf, type Ownership } from './projects/ownership';
import { assess } from './reach/assess';
import { hiddenUsers } from './reach/hidden-users';
import { resolveAll, type Resolved } from './resolve/resolve-all';
import type { Survey } from './survey';

export type Analysis = Omit<Graph, 'workspace' | 'names'>;

/** The costly second half of building a graph: projects, links, tests and risk. */
export async function analyse(survey: Survey, options: GraphOptions): Promise<Analysis> {
  const { workspace, paths } = survey;
  const warnings: string[] = [];
  const modules = await survey.parsed.load();
  const declared = await findProjects(workspace, nxSource(survey, modules, options), warnings);
  warnings.push(...workspace.files.takeWarnings());

  const ownership = ownershipOf(declared);
  const resolved = resolveAll(survey, declared, ownership, modules, options.writeCache);
  const linking = linkingOf(survey, resolved, ownership);
  const entryPoints = [...resolved.stated.values()].flatMap((stated) => stated.entryPoints);
  const files = linkFiles(workspace, paths, entryPoints, ownership, linking);
  const projects = linkProjects(workspace, resolved.stated, files, ownership, linking.table);

  const unresolved = distinct(linking.unresolved);
  const hidden = hiddenUsers(files, projects, unresolved, modules, ownership);
  return {
    ...assess(files, projects, hidden),
    unresolved,
    warnings: [
      ...warnings,
      ...resolved.warnings,
      ...sourceWarnings(modules, files),
      ...workspace.files.takeWarnings(),
    ],
  };
}

/** What a stored graph lacks: it is worked out again for the few questions that need it. */
export async function namesIn(survey: Survey, projects: DeclaredProject[]): Promise<Names> {
  const { modules, resolver } = resolveAll(
    survey,
    projects,
    ownershipOf(projects),
    await survey.parsed.load(),
    false,
  );
  const table = new ExportTable(modules);
  return {
    exportsOf: (path) => table.exportsOf(path),
    resolve(specifier, importer) {
      const target = resolver.from(importer)(specifier, true);
      return target.kind === 'file' ? target.path : undefined;
    },
  };
}

function linkingOf(
  { workspace, paths }: Survey,
  { resolver, modules }: Resolved,
  ownership: Ownership,
): Linking {
  const listed = new Set(paths);
  return {
    files: workspace.files,
    resolver,
    table: new ExportTable(modules),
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
  const warnings: string[] = [];
  modules.forEach(({ problem, warning }, path) => {
    const message = problem ? describeProblem(path, problem) : warning;
    if (message !== undefined && !files.get(path)?.inert) warnings.push(message);
  });
  return warnings;
}

function describeProblem(path: string, problem: NonNullable<Module['problem']>): string {
  const outcome = problem.isSkipped
    ? 'Skipped: what it imports is unknown.'
    : 'Using what could be read.';
  return `${path}:${problem.line}: ${problem.message.replace(/\.$/, '')}. ${outcome}`;
}
