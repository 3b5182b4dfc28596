/** Projects with their public exports and the edges between them. */

import {
  EDGE_KINDS,
  isOtherLanguage,
  type DeclaredProject,
  type EdgeKind,
  type Entry,
  type File,
  type Project,
  type ProjectEdge,
} from '@ctxgraph/model';
import { compareText, globMatcher, memo, type Workspace } from '@ctxgraph/workspace';
import type { Ownership } from '../projects/ownership';
import type { EntryPoint } from '../resolve/entry-points';
import type { Stated } from '../resolve/resolve-all';
import type { ExportTable } from './export-table';

type Edges = Map<string, Map<string, EdgeKind>>;

export function linkProjects(
  { config }: Workspace,
  stated: Map<DeclaredProject, Stated>,
  files: Map<string, File>,
  ownership: Ownership,
  table: ExportTable,
): Project[] {
  const rootProject = ownership('.')?.name;
  const dependencies: Edges = new Map();
  const dependents: Edges = new Map();
  const add = (from: string | null, to: string | undefined, kind: EdgeKind): void => {
    if (from === null || to === undefined || from === to) return;
    const known = dependencies.get(from)?.get(to);
    if (known && EDGE_KINDS.indexOf(known) <= EDGE_KINDS.indexOf(kind)) return;
    memo(dependencies, from, () => new Map<string, EdgeKind>()).set(to, kind);
    memo(dependents, to, () => new Map<string, EdgeKind>()).set(from, kind);
  };

  // Shared settings at the root are the workspace's, even where the root is also a project.
  const addUse: typeof add = (from, to, kind) => {
    if (kind !== 'config' || to !== rootProject) add(from, to, kind);
  };
  const byRoot = new Map([...stated.keys()].map(({ root, name }) => [root, name]));

  const unparsed = new Set<string | null>();
  files.forEach((file) => {
    if (file.inert) return;
    if (isOtherLanguage(file.path)) unparsed.add(file.project);
    file.imports.forEach(({ file: path, timing }) => {
      addUse(
        file.project,
        files.get(path)?.project ?? undefined,
        edgeKind(file, timing === 'types'),
      );
    });
    file.aims.forEach(({ path, typeOnly }) => {
      addUse(file.project, ownership(path)?.name, edgeKind(file, typeOnly));
    });
  });
  for (const [project, { declared, bases }] of stated) {
    for (const path of declared) add(project.name, ownership(path)?.name, 'declared');
    for (const path of bases) addUse(project.name, ownership(path)?.name, 'config');
    for (const { root, kind } of project.parts.flatMap(({ needs }) => needs))
      add(project.name, byRoot.get(root), kind);
    for (const { glob, kind } of project.parts.flatMap(({ intakes }) => intakes))
      if (kind) add(project.name, ownership(glob)?.name, kind);
    for (const { project: to, implicit } of project.nxDependencies) {
      // In a language that we do not read, Nx's word on imports is all there is.
      add(project.name, to, !implicit && unparsed.has(project.name) ? 'runtime' : 'declared');
    }
  }

  const isExcluded = globMatcher(config.exclude.projects);
  return [...stated].map(([project, { entryPoints: points }]) => ({
    ...project,
    excluded: project.guestOf !== undefined || isExcluded(project.name) || isExcluded(project.root),
    published: isPublished(project, points) || project.parts.some(({ published }) => published),
    entries: points
      .filter((point) => isOffered(point, files.get(point.file)))
      .map((point) => entryOf(point, table)),
    dependencies: sorted(dependencies.get(project.name)),
    dependents: sorted(dependents.get(project.name)),
  }));
}

function edgeKind({ kind }: Pick<File, 'kind'>, typeOnly: boolean): EdgeKind {
  if (kind === 'test' || kind === 'support') return 'tests';
  if (kind === 'config') return 'config';
  return typeOnly ? 'types' : 'runtime';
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
  return {
    ...point,
    exports: table.exportsOf(point.file),
    barrels: table.barrelsBehind(point.file),
    opaque: table.opaque(point.file),
  };
}

function sorted(edges = new Map<string, EdgeKind>()): ProjectEdge[] {
  return [...edges]
    .map(([project, kind]) => ({ project, kind }))
    .sort((a, b) => compareText(a.project, b.project));
}
