/** The pipeline, from files to one graph. It knows nothing of caches. */

import type { Workspace } from '@ctxgraph/workspace';
import { ExportTable } from './link/export-table';
import { linkAll } from './link/link';
import type { Analysis, DeclaredProject, Names } from './model';
import type { Module } from './parse/module';
import { sourceWarnings } from './parse/warnings';
import { findProjects } from './projects/find-projects';
import type { NxGraph } from './projects/nx-api';
import { assess } from './reach/assess';
import { hiddenUsers } from './reach/hidden-users';
import { resolvingFor, type Resolved, type Resolving } from './resolve/resolve-all';

/** The stages that are worth caching, which the caller supplies. See `caching/`. */
export interface Stages {
  parse: () => Promise<Map<string, Module>>;
  askNx: (modules: Map<string, Module>) => Promise<NxGraph | undefined>;
  resolve: (resolving: Resolving, modules: Map<string, Module>) => Resolved;
}

export async function analyse(
  workspace: Workspace,
  paths: string[],
  stages: Stages,
): Promise<Analysis> {
  const warnings: string[] = [];
  const modules = await stages.parse();
  const declared = await findProjects(workspace, () => stages.askNx(modules), warnings);
  warnings.push(...workspace.files.takeWarnings());

  const resolving = resolvingFor(workspace, declared);
  const resolved = stages.resolve(resolving, modules);
  const { files, projects, unresolved } = linkAll(workspace, paths, resolving, resolved);
  const hidden = hiddenUsers(files, projects, unresolved, modules, resolving.ownership);
  const assessed = assess(files, projects, hidden);

  warnings.push(
    ...resolving.warnings,
    ...sourceWarnings(modules, files),
    ...workspace.files.takeWarnings(),
  );
  return { ...assessed, unresolved, warnings };
}

/** What a stored graph lacks: it is worked out again for the few questions that need it. */
export async function namesIn(
  workspace: Workspace,
  projects: DeclaredProject[],
  stages: Stages,
): Promise<Names> {
  const resolving = resolvingFor(workspace, projects);
  const table = new ExportTable(stages.resolve(resolving, await stages.parse()).modules);
  return {
    exportsOf: (path) => table.exportsOf(path),
    resolve(specifier, importer) {
      const target = resolving.resolver.from(importer)(specifier, true);
      return target.kind === 'file' ? target.path : undefined;
    },
  };
}
