import { compareText } from './collections';
import { ExportTable } from './link/export-table';
import type { Linking } from './link/link-file';
import { linkFiles, resolveModules } from './link/link-files';
import { linkProjects } from './link/link-projects';
import type { DeclaredProject, File, Graph, Unresolved, Workspace } from './model';
import { isParsed } from './parse/languages';
import type { Module } from './parse/module';
import { parseFiles, type ParseOptions } from './parse/parse-files';
import { findProjects } from './projects/find-projects';
import type { NxGraph } from './projects/nx-api';
import { ownershipOf, type Ownership } from './projects/ownership';
import { assess } from './reach/assess';
import { hiddenUsers } from './reach/hidden-users';
import { entryPointsOf } from './resolve/entry-points';
import { Packages } from './resolve/packages';
import { Resolver } from './resolve/resolver';
import { Tsconfigs } from './resolve/tsconfigs';
import { analysedPaths } from './workspace/analysed-paths';

export interface GraphOptions extends ParseOptions {
  /** Nx's project graph, from a caller that runs inside Nx. */
  nxGraph?: NxGraph | undefined;
}

/** Files to projects to imports to one graph. */
export async function buildGraph(workspace: Workspace, options: GraphOptions): Promise<Graph> {
  const warnings: string[] = [];
  const paths = analysedPaths(workspace);
  const parsed = paths.filter((path) => isParsed(path) && workspace.files.stats(path));
  const [declared, modules] = await Promise.all([
    findProjects(workspace, options.nxGraph, warnings),
    parseFiles(workspace.files, parsed, options, warnings),
  ]);

  const ownership = ownershipOf(declared);
  const linking = prepareLinking(workspace, declared, ownership, paths, modules, warnings);
  const entryPoints = new Map(
    declared.map((project) => [project, entryPointsOf(project, linking.resolver, workspace.files)]),
  );
  const files = linkFiles(workspace, paths, [...entryPoints.values()].flat(), ownership, linking);
  const projects = linkProjects(workspace, entryPoints, files, ownership, linking);

  const unresolved = distinct(linking.unresolved);
  const unreadable = parsed.filter((path) => modules.get(path)?.problem);
  warnings.push(...sourceWarnings(parsed, modules, files), ...workspace.files.takeWarnings());
  const hidden = hiddenUsers(files, unresolved, unreadable, ownership);
  return {
    workspace,
    ...assess(files, projects, hidden),
    unresolved,
    warnings,
    exportsOf: (path) => linking.table.exportsOf(path),
    resolve(specifier, importer) {
      const target = linking.resolver.from(importer)(specifier, true);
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
function sourceWarnings(
  paths: string[],
  modules: Map<string, Module>,
  files: Map<string, File>,
): string[] {
  return paths.flatMap((path) => {
    const { problem, warning = [] } = modules.get(path) ?? {};
    if (files.get(path)?.inert) return [];
    if (!problem) return warning;
    return `${path}:${problem.line}: ${problem.message.replace(/\.$/, '')}. Using what could be read.`;
  });
}
