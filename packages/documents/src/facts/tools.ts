import { hasPackages, installerOf, sortedUnique } from '@ctxgraph/workspace';
import type { Context } from './context';

/** The package manager, the task runner, and the tools of other ecosystems. */
export function toolsIn({ graph: { workspace }, documented }: Context): string[] {
  const { nxJson, turboTasks } = workspace.tooling;
  return [
    ...(hasPackages(workspace) && (workspace.manifest || !nxJson) ? [installerOf(workspace)] : []),
    ...(nxJson ? ['Nx'] : turboTasks ? ['Turborepo'] : []),
    ...sortedUnique(
      documented.flatMap(({ parts, installer }) => [
        ...parts.map(({ tool }) => tool),
        ...(installer ? [installer] : []),
      ]),
    ),
  ];
}
