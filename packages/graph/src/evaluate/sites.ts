/** The folders in which tools are set up: each project, each other package, and each folder with a config. */

import { isFixture, isSampleFolder, type DeclaredProject, type Target } from '@ctxgraph/model';
import { folderOf, nameOf, pathWithin, sortedUnique, type Manifest } from '@ctxgraph/workspace';
import { CONVENTIONS } from '../join/plugins';
import { scriptTargets } from '../projects/from-manifests';
import type { Resolving } from '../resolve/resolve-all';

export interface Site {
  folder: string;
  project: DeclaredProject | undefined;
  manifest: Manifest | undefined;
  targets: Record<string, Target>;
}

/** The name of a manifest, or of any tool's config. */
export const MARKS_SITE = new RegExp(
  ['^package\\.json$', ...CONVENTIONS.flatMap(({ configs }) => configs?.source ?? [])].join('|'),
);

export function sitesOf(
  { files, projects, resolver, ownership }: Resolving,
  paths: string[],
): Site[] {
  const byRoot = new Map(projects.map((project) => [project.root, project]));
  const packages = paths
    .filter((path) => MARKS_SITE.test(nameOf(path)) && files.has(path))
    .map(folderOf)
    .filter((folder) => {
      const local = `${pathWithin(ownership(folder)?.root ?? '.', folder)}/`;
      return !isFixture(local) && !(ownership(folder) && isSampleFolder(local));
    });
  return sortedUnique(['.', ...byRoot.keys(), ...packages]).map((folder) => {
    const [project, manifest] = [byRoot.get(folder), resolver.packages.at(folder)];
    return {
      folder,
      project,
      manifest,
      targets: project?.targets ?? scriptTargets(manifest, () => false),
    };
  });
}
