/** What a project's manifest and tsconfigs take from above the workspace root. */

import type { AssessedProject, Graph } from '@ctxgraph/graph';
import {
  asArray,
  asObject,
  asStrings,
  isInside,
  joinPath,
  leavesWorkspace,
} from '@ctxgraph/workspace';
import type { StatedLink } from './stated-link';

export function outsideLinks(graph: Graph): StatedLink[] {
  const all = [...graph.projects.values()];
  const shared = placesOf(graph, '.', graph.workspace.manifest);
  return [
    ...all.flatMap((project) => linkTo(placesOf(graph, project.root, project.manifest), [project])),
    ...linkTo(shared, all),
  ];
}

function linkTo(places: string[], projects: AssessedProject[]): StatedLink[] {
  const matches = (path: string): boolean =>
    places.some((place) => [place, `${place}.json`].includes(path) || isInside(place, path));
  return places.length === 0
    ? []
    : [{ matches, projects, tests: [], cause: 'is named by their manifest or tsconfig' }];
}

function placesOf(
  { workspace: { files } }: Graph,
  folder: string,
  manifest: AssessedProject['manifest'],
): string[] {
  const linked = [...(manifest?.dependencies.values() ?? [])].flatMap(
    (range) => /^(?:file|link|portal):(.+)/.exec(range)?.[1] ?? [],
  );
  const configured = files
    .namesIn(folder)
    .filter((name) => /^[tj]sconfig.*\.json$/.test(name))
    .flatMap((name) => {
      const { extends: bases, references } = files.readJson(joinPath(folder, name)) ?? {};
      return [
        ...asStrings(bases),
        ...asArray(references).flatMap((each) => asStrings(asObject(each).path)),
      ];
    });
  return [...linked, ...configured].map((path) => joinPath(folder, path)).filter(leavesWorkspace);
}
