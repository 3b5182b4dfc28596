/** Projects with their public exports and the edges between them. */

import { compareText, memo } from '../collections';
import {
  EDGE_KINDS,
  type DeclaredProject,
  type EdgeKind,
  type Entry,
  type File,
  type Project,
  type ProjectEdge,
  type Workspace,
} from '../model';
import type { Ownership } from '../projects/ownership';
import type { EntryPoint } from '../resolve/entry-points';
import type { Resolver } from '../resolve/resolver';
import { isOtherLanguage } from '../workspace/file-kind';
import { globMatcher } from '../workspace/globs';
import type { ExportTable } from './export-table';
import type { Linking } from './link-file';

type Edges = Map<string, Map<string, EdgeKind>>;

export function linkProjects(
  { config }: Workspace,
  entryPoints: Map<DeclaredProject, EntryPoint[]>,
  files: Map<string, File>,
  ownership: Ownership,
  { resolver, table }: Linking,
): Project[] {
  const projects = [...entryPoints.keys()];
  const rootProject = ownership('.')?.name;
  const dependencies: Edges = new Map();
  const dependents: Edges = new Map();
  const add = (from: string | null, to: string | undefined, kind: EdgeKind): void => {
    if (from === null || to === undefined || from === to) return;
    // Shared settings at the root are the workspace's, even where the root is also a project.
    if (kind === 'config' && to === rootProject) return;
    const known = dependencies.get(from)?.get(to);
    if (known && EDGE_KINDS.indexOf(known) <= EDGE_KINDS.indexOf(kind)) return;
    memo(dependencies, from, () => new Map<string, EdgeKind>()).set(to, kind);
    memo(dependents, to, () => new Map<string, EdgeKind>()).set(from, kind);
  };

  const unparsed = new Set<string | null>();
  for (const file of files.values()) {
    if (file.inert) continue;
    if (isOtherLanguage(file.path)) unparsed.add(file.project);
    for (const [path, typeOnly] of targetsOf(file)) {
      add(file.project, ownership(path)?.name, edgeKind(file, typeOnly));
    }
  }
  for (const project of projects) {
    for (const [path, kind] of statedTargets(project, resolver)) {
      add(project.name, ownership(path)?.name, kind);
    }
    for (const { project: to, implicit } of project.nxDependencies) {
      // In a language that we do not read, Nx's word on imports is all there is.
      add(project.name, to, !implicit && unparsed.has(project.name) ? 'runtime' : 'declared');
    }
  }

  const isExcluded = globMatcher(config.exclude.projects);
  return [...entryPoints].map(([project, points]) => ({
    ...project,
    excluded: isExcluded(project.name) || isExcluded(project.root),
    published: isPublished(project, points),
    entries: points
      .filter((point) => isOffered(point, files.get(point.file)))
      .map((point) => entryOf(point, table)),
    dependencies: sorted(dependencies.get(project.name)),
    dependents: sorted(dependents.get(project.name)),
  }));
}

function targetsOf({ imports, aims }: File): [path: string, typeOnly: boolean][] {
  return [
    ...imports.map(({ file, timing }): [string, boolean] => [file, timing === 'types']),
    ...aims.map(({ path, typeOnly }): [string, boolean] => [path, typeOnly]),
  ];
}

function edgeKind({ kind }: Pick<File, 'kind'>, typeOnly: boolean): EdgeKind {
  if (kind === 'test' || kind === 'support') return 'tests';
  if (kind === 'config') return 'config';
  return typeOnly ? 'types' : 'runtime';
}

/** What a project's manifest declares, and what its tsconfigs extend. */
function statedTargets(
  { root, manifest }: DeclaredProject,
  resolver: Resolver,
): [string, EdgeKind][] {
  const declared = [...(manifest?.dependencies.keys() ?? [])].flatMap(
    (name) => resolver.packages.find(name, root)?.folder ?? [],
  );

  const bases = resolver.tsconfigs.in(root).flatMap((tsconfig) => tsconfig.bases);
  return [
    ...declared.map((path): [string, EdgeKind] => [path, 'declared']),
    ...bases.map((path): [string, EdgeKind] => [path, 'config']),
  ];
}

function isPublished({ manifest }: DeclaredProject, entries: EntryPoint[]): boolean {
  if (manifest?.name === undefined) return false;
  const { private: isPrivate, version, bin, exports, files } = manifest.json;
  const offersSomething = entries.length > 0 || [bin, exports, files].some(Boolean);
  return isPrivate !== true && isPrivate !== 'true' && version !== undefined && offersSomething;
}

/** `"./*": "./*"` opens tests and configs too, which nobody is meant to import. */
function isOffered({ byPattern }: EntryPoint, file: File | undefined): boolean {
  return file !== undefined && (!byPattern || file.kind === 'source');
}

function entryOf(point: EntryPoint, table: ExportTable): Entry {
  return { ...point, exports: table.exportsOf(point.file), opaque: table.opaque(point.file) };
}

function sorted(edges = new Map<string, EdgeKind>()): ProjectEdge[] {
  return [...edges]
    .map(([project, kind]) => ({ project, kind }))
    .sort((a, b) => compareText(a.project, b.project));
}
