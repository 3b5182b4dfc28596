/** From what the user named, or what changed, to files of the graph. */

import { lstatSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { capped } from '@ctxgraph/documents';
import { loadOutline, type AssessedProject, type Graph } from '@ctxgraph/graph';
import {
  didYouMean,
  foldersOf,
  hasCode,
  InputError,
  leavesWorkspace,
  linkAt,
  nameOf,
  realPathOf,
  statAt,
  toWorkspacePath,
  type Workspace,
} from '@ctxgraph/workspace';
import { changesSince, type Changes } from '../history/changes';
import { manifestChange, type ManifestChange } from '../history/manifest-change';
import { statedLinks } from '../links/stated-links';
import { bearsOnDependencies, type DependencyChange } from '../lockfiles/change';
import { formerImporters } from '../users/former-importers';
import { affectedByPart } from './part-tests';

const LONGEST_TARGET = 1000;

export interface Question {
  /** Paths, `path#export` or project names. */
  targets: string[];
  base?: string | undefined;
  /** Paths are tried from here first, then from the workspace root. */
  cwd: string;
}

export interface Target {
  /** As it was given. */
  name: string;
  /** They need not be in the graph: a file may be deleted, ignored or left out. */
  paths: string[];
  /** For `path#export`: the export, and all that a change to it changes. */
  symbol?: { name: string; affected: string[] | undefined };
  project?: AssessedProject;
  /** For a folder that is no project. */
  place?: string;
  /** Set if it is a file that changed since a base, and was not named. */
  isChanged?: true;
  /** For a package.json that changed since a base. */
  manifest?: ManifestChange;
  /** For a lockfile, a manifest, a catalog or a patch that changed since a base. */
  dependencies?: DependencyChange | undefined;
}

export interface Subject {
  targets: Target[];
  changes: Changes | undefined;
}

export async function subjectOf(graph: Graph, { targets, base, cwd }: Question): Promise<Subject> {
  if (targets.length === 0 && base === undefined) {
    throw new InputError(
      'Name a file, a file#export or a project, or give a base, as in --base main.',
    );
  }
  const changes = base === undefined ? undefined : changesSince(graph.workspace.root, base);
  const changed = (changes?.files ?? [])
    .flatMap(({ before, after }) => [after ?? [], before ?? []].flat())
    .concat(changes?.outside().filter((path) => isTakenIn(graph, path)) ?? []);
  const updated = changes && (await dependenciesIn(graph, changes, [...new Set(changed)]));
  return {
    targets: [
      ...(await Promise.all([...new Set(targets)].map((name) => findTarget(graph, name, cwd)))),
      ...[...new Set(changed)].map((path) => ({
        name: path,
        paths: [path],
        isChanged: true as const,
        dependencies: updated?.get(path),
        ...(changes &&
          nameOf(path) === 'package.json' && {
            manifest: manifestChange(graph, changes, path, updated?.get(path)?.rest),
          }),
      })),
    ],
    changes,
  };
}

/** Whether a file above the workspace root is known to be used inside it. */
function isTakenIn(graph: Graph, path: string): boolean {
  return (
    formerImporters(graph, path).length > 0 ||
    statedLinks(graph, [path]).length > 0 ||
    Boolean(affectedByPart(graph, path)?.projects.length)
  );
}

/** The readers of lockfiles are loaded only here. */
async function dependenciesIn(
  graph: Graph,
  changes: Changes,
  changed: string[],
): Promise<Map<string, DependencyChange> | undefined> {
  const paths = changed.filter(bearsOnDependencies);
  if (paths.length === 0) return undefined;
  const { dependencyChanges } = await import('../dependencies/dependency-changes');
  return dependencyChanges(graph, changes, paths);
}

export async function findTarget(graph: Graph, name: string, cwd: string): Promise<Target> {
  if (name.trim() === '')
    throw new InputError('A target is empty. Name a file, a file#export or a project.');
  if (name.length > LONGEST_TARGET)
    throw new InputError(
      `The target "${name.slice(0, 60)}…" is longer than ${LONGEST_TARGET} characters.`,
    );
  const { files } = graph.workspace;
  const projects = [...graph.projects.values()];
  const places = placesOf(graph, name, cwd);
  const file = places.map((path) => files.real(path)).find(Boolean);
  if (file !== undefined) return { name, paths: [file] };

  const project =
    graph.projects.get(name) ??
    projects.find(
      ({ root, manifest, parts }) =>
        manifest?.name === name ||
        parts.some((part) => part.name === name) ||
        root === places.find((path) => files.hasFolder(path)),
    );
  if (project) {
    const paths = files
      .below(project.root)
      .filter((path) => graph.files.get(path)?.project === project.name);
    return { name, paths, project };
  }
  const folder = places.find((path) => files.hasFolder(path));
  if (folder !== undefined)
    return {
      name,
      place: folder,
      paths: files.below(folder).filter((path) => graph.files.has(path)),
    };
  refuseDeadLink(graph, places);
  const unlisted = places.find((path) => isFile(join(graph.workspace.root, path)));
  if (unlisted !== undefined) return { name, paths: [unlisted] };

  const [, path = name, symbol] = /^(.+)#([^#/]+)$/s.exec(name) ?? [];
  const holder = placesOf(graph, path, cwd)
    .map((place) => files.real(place))
    .find(Boolean);
  if (symbol !== undefined && holder !== undefined)
    return exportTarget(graph, name, holder, symbol);
  if (symbol !== undefined) refuseDeadLink(graph, placesOf(graph, path, cwd));
  if (places.length === 0) throw new InputError(`${name} is outside the workspace.`);
  const suggestion =
    exactMatches(graph, path) ||
    didYouMean(isAbsolute(path) ? (places[0] ?? path) : path, [
      ...graph.projects.keys(),
      ...graph.files.keys(),
      ...foldersOf([...graph.files.keys()]),
    ]);
  throw new InputError(`There is no file or project "${path}".${suggestion}`);
}

/** @param places paths at which the workspace has neither a file nor a folder. */
function refuseDeadLink({ workspace: { root, files } }: Graph, places: string[]): void {
  const link = places.find(
    (path) => files.paths.includes(path) && linkAt(join(root, path)) !== undefined,
  );
  if (link === undefined) return;
  const target = files.linkTarget(link);
  const end =
    target === ''
      ? 'nowhere'
      : leavesWorkspace(target)
        ? 'out of the workspace'
        : `to ${target}, which is ignored or secret`;
  throw new InputError(
    `${link} is a link that leads ${end}, so it is not read. Name a file of the workspace.`,
  );
}

/** An index gives paths from its project's folder, and names without their files. */
function exactMatches({ files }: Graph, name: string): string {
  const matches = [...files.values()].flatMap(({ path, declarations }) => {
    if (path.endsWith(`/${name}`)) return `"${path}"`;
    return declarations.some((declared) => declared.name === name) ? `"${path}#${name}"` : [];
  });
  if (matches.length === 0) return '';
  return ` Did you mean ${matches.length > 1 ? 'one of ' : ''}${capped(matches, 4)}?`;
}

async function exportTarget(
  graph: Graph,
  name: string,
  file: string,
  symbol: string,
): Promise<Target> {
  const exports = (await graph.names()).exportsOf(file);
  const found = exports.find((candidate) => candidate.name === symbol);
  if (!found) {
    throw new InputError(
      `${file} exports no "${symbol}".${didYouMean(
        symbol,
        exports.map((other) => other.name),
      )}`,
    );
  }
  const { exportsBuiltOn, outline } = await loadOutline();
  const affected = exportsBuiltOn(
    outline(found.file, graph.workspace.files.read(found.file)),
    found.symbol,
  );
  return { name, paths: [found.file], symbol: { name: found.symbol, affected } };
}

function placesOf({ workspace }: Graph, path: string, cwd: string): string[] {
  const spelled = path.includes('/') ? path : path.replaceAll('\\', '/');
  return [cwd, workspace.root]
    .map((folder) => placeOf(workspace, folder, spelled))
    .filter((place) => !leavesWorkspace(place));
}

/** A path as the workspace spells it. Its root is a real path, and the way there may lead through links. */
export function placeOf({ root }: Pick<Workspace, 'root'>, cwd: string, path: string): string {
  const absolute = resolve(cwd, path);
  const folder = [absolute, dirname(absolute)].find((place) => statAt(place)?.isDirectory());
  const real = folder === undefined ? absolute : realPathOf(folder) + absolute.slice(folder.length);
  return toWorkspacePath(root, real);
}

function isFile(absolute: string): boolean {
  try {
    return lstatSync(absolute).isFile();
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG')) return false;
    throw error;
  }
}
