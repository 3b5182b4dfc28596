/** Adds the dependencies that a task runner's own configs declare between projects. */

import type { DeclaredProject } from '@ctxgraph/model';
import { groupBy, type Files } from '@ctxgraph/workspace';
import { CONVENTIONS } from '../join/plugins';

export async function withToolEdges(
  projects: DeclaredProject[],
  files: Files,
  warnings: string[],
): Promise<DeclaredProject[]> {
  const packageNames = new Map(
    projects.flatMap(({ manifest, root }): [string, string][] =>
      manifest?.name === undefined ? [] : [[manifest.name, root]],
    ),
  );
  const edges: { from: string; to: string }[] = [];
  for (const { projectEdges } of CONVENTIONS)
    if (projectEdges) edges.push(...(await projectEdges(files, packageNames, warnings)));
  if (edges.length === 0) return projects;

  const names = new Map(projects.map(({ root, name }) => [root, name]));
  const bySource = groupBy(edges, ({ from }) => from);
  return projects.map((project) => {
    const needed = (bySource.get(project.root) ?? []).flatMap(({ to }) => names.get(to) ?? []);
    const added = [...new Set(needed)]
      .filter((name) => name !== project.name)
      .map((name) => ({ project: name, implicit: true }));
    return { ...project, nxDependencies: [...project.nxDependencies, ...added] };
  });
}
