/** Decides which `AGENTS.md` files each fragment lands in. */

import type { Graph, Project } from '@ctxgraph/graph';
import {
  append,
  folderOf,
  foldersUp,
  globMatcher,
  groupBy,
  InputError,
  isInside,
  joinPath,
  pathWithin,
} from '@ctxgraph/workspace';
import type { Found } from './find-fragments';
import type { When } from './front-matter';
import type { LegacyConfig } from './legacy-config';

interface Placed {
  fragment: Found;
  /** The folder that it speaks for; a deeper one is nearer. */
  scope: string;
  folders: string[];
}

const covers = (folder: string, path: string): boolean => folder === path || isInside(folder, path);

/** @returns by folder, the fragments in the order in which they are written. */
export function placeFragments(
  graph: Graph,
  fragments: Found[],
  legacy: LegacyConfig,
): Map<string, Found[]> {
  const projects = [...graph.projects.values()].filter(({ excluded }) => !excluded);
  const roots = projects.map(({ root }) => root);
  const nearest = nearestFinder(graph, fragments, legacy);

  const placed = fragments.map((fragment): Placed => {
    const { when, target, path } = fragment;
    const home = target ?? nearest(folderOf(path));
    if (!when) return { fragment, scope: home, folders: [home] };
    const own = folderOf(path.replace(/(^|\/)agents-md\/.*/, '$1x'));
    const scope = target === undefined && roots.some((root) => covers(own, root)) ? own : home;
    const matching = projects.filter(
      (project) => covers(scope, project.root) && matches(graph, project, when),
    );
    return { fragment, scope, folders: matching.map(({ root }) => root) };
  });
  const sharingAnId = groupBy(
    placed.filter(({ fragment }) => fragment.id !== undefined),
    ({ fragment }) => fragment.id,
  );
  for (const rivals of sharingAnId.values()) settle(rivals, roots);

  // What every project gets, from one fragment or from copies of it, is written once.
  for (const copies of groupBy(placed, ({ fragment }) => fragment.text).values()) {
    const reached = new Set(copies.flatMap(({ folders }) => folders));
    if (roots.length < 2 || !roots.every((root) => reached.has(root))) continue;
    for (const [index, copy] of copies.entries()) copy.folders = index === 0 ? ['.'] : [];
  }

  const byFolder = new Map<string, Found[]>();
  // The sort is stable, and they come by layer and then by path.
  for (const { fragment, folders } of placed.toSorted(
    (a, b) => b.fragment.priority - a.fragment.priority,
  )) {
    for (const folder of folders) append(byFolder, folder, fragment);
  }
  return byFolder;
}

/** The closest folder that has an `AGENTS.md`, or is about to get one. */
function nearestFinder(
  { projects, workspace }: Graph,
  fragments: Found[],
  legacy: LegacyConfig,
): (folder: string) => string {
  const planned = new Set([
    ...[...projects.values()].map(({ root }) => root),
    ...fragments.flatMap(({ target, when }) => (when ? [] : (target ?? []))),
  ]);
  const has = (folder: string): boolean =>
    planned.has(folder) || workspace.files.has(joinPath(folder, 'AGENTS.md'));
  return (folder) =>
    [...foldersUp(folder)].find(has) ?? (legacy.defaultTarget === 'nearest' ? folder : '.');
}

function matches({ files, workspace }: Graph, project: Project, when: When): boolean {
  const own = workspace.files
    .below(project.root)
    .flatMap((path) => files.get(path) ?? [])
    .filter((file) => file.project === project.name && !file.inert);
  const candidates = {
    // Workspaces with one manifest declare nothing per project, so imports count too.
    dependencies: [
      ...(project.manifest?.dependencies.keys() ?? []),
      ...project.dependencies.map((edge) => edge.project),
      ...own.flatMap(({ externals }) => externals),
    ],
    files: own.map(({ path }) => pathWithin(project.root, path)),
    tags: project.tags,
  };
  return (['dependencies', 'files', 'tags'] as const).some((key) => {
    const isWanted = globMatcher(when[key] ?? []);
    return candidates[key].some((candidate) => isWanted(candidate));
  });
}

/**
 * Of fragments with one id, each folder keeps the nearest. Agents load the files above them too,
 * so one that is replaced somewhere below it moves down into the projects that keep it.
 */
function settle(rivals: Placed[], roots: string[]): void {
  const depth = ({ scope }: Placed): number => (scope === '.' ? 0 : scope.split('/').length);
  const compare = (a: Placed, b: Placed): number =>
    a.fragment.layer === b.fragment.layer
      ? depth(b) - depth(a)
      : b.fragment.layer - a.fragment.layer;
  const places = [...new Set([...rivals.flatMap(({ folders }) => folders), ...roots])];
  const winners = new Map(
    places.map((place) => {
      const [first, second] = rivals
        .filter(({ folders }) => folders.some((folder) => covers(folder, place)))
        .sort(compare);
      if (first && second && compare(first, second) === 0) {
        throw new InputError(
          `${first.fragment.path} and ${second.fragment.path} have the id "${first.fragment.id}" and are equally near to ${place === '.' ? 'the root' : place}. Rename one, or move it.`,
        );
      }
      return [place, first];
    }),
  );
  for (const rival of rivals) {
    const won = places.filter((place) => winners.get(place) === rival);
    const lost = places.filter((place) => winners.get(place) !== rival);
    // A project has nowhere further down to put its own rule.
    const keeps = (place: string): boolean =>
      (place !== '.' && roots.includes(place)) || !lost.some((other) => covers(place, other));
    rival.folders = won.filter(keeps);
  }
}
