/** Resolved modules to files and projects that point at each other. */

import { compareText, type Workspace } from '@ctxgraph/workspace';
import type { File, Project, Unresolved } from '../model';
import type { Resolved, Resolving } from '../resolve/resolve-all';
import { ExportTable } from './export-table';
import type { Linking } from './link-file';
import { linkFiles } from './link-files';
import { linkProjects } from './link-projects';

export interface Linked {
  files: Map<string, File>;
  projects: Project[];
  unresolved: Unresolved[];
}

export function linkAll(
  workspace: Workspace,
  paths: string[],
  { resolver, ownership }: Resolving,
  { modules, stated }: Resolved,
): Linked {
  const listed = new Set(paths);
  const linking: Linking = {
    files: workspace.files,
    resolver,
    table: new ExportTable(modules),
    rootOf: (path) => ownership(path)?.root ?? '.',
    isListed: (path) => listed.has(path),
    unresolved: [],
  };
  const entryPoints = [...stated.values()].flatMap((project) => project.entryPoints);
  const files = linkFiles(workspace, paths, entryPoints, ownership, linking);
  const projects = linkProjects(workspace, stated, files, ownership, linking.table);
  return { files, projects, unresolved: distinct(linking.unresolved) };
}

function distinct(unresolved: Unresolved[]): Unresolved[] {
  const byKey = new Map(unresolved.map((item) => [`${item.file}\0${item.specifier}`, item]));
  return [...byKey].sort(([a], [b]) => compareText(a, b)).map(([, item]) => item);
}
