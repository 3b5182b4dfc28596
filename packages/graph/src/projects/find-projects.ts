import type { DeclaredProject } from '@ctxgraph/model';
import { compareText, isTrusted, type Workspace } from '@ctxgraph/workspace';
import { findParts } from './find-parts';
import { projectsFromManifests } from './from-manifests';
import { projectsFromNx } from './from-nx';
import { nestedMembers } from './members';
import type { NxGraph } from './nx-api';
import { folderProjects, withParts } from './with-parts';
import { withToolEdges } from './with-tool-edges';
import type { SomeModules } from './some-modules';

/**
 * The workspace's projects, by name: from Nx where it is installed, else from the manifests.
 * @param askNx answers `undefined` where there is no Nx to ask.
 */
export async function findProjects(
  workspace: Workspace,
  modules: SomeModules,
  askNx: () => Promise<NxGraph | undefined>,
  warnings: string[],
): Promise<DeclaredProject[]> {
  // Read even when Nx is there: our errors name the line of a malformed manifest.
  const ofManifests: string[] = [];
  const packages = projectsFromManifests(workspace, await nestedMembers(workspace), ofManifests);
  const nxGraph = await askNx();
  if (!nxGraph) warnings.push(...ofManifests);
  if (!nxGraph && workspace.tooling.nxJson) {
    warnings.push(
      isTrusted()
        ? 'Nx is not installed, so projects come from the manifests. What only its plugins know is missing until you install.'
        : '--untrusted does not ask Nx, so projects come from the manifests. What only its plugins know is missing.',
    );
  }
  const projects = withParts(
    nxGraph ? projectsFromNx(workspace, nxGraph) : packages,
    await findParts(workspace, modules, warnings),
  );
  const isDefined =
    projects.length + workspace.config.repos.length > 0 || workspace.tooling.nxJson !== undefined;
  const all = isDefined ? projects : folderProjects(modules);
  return (await withToolEdges(all, workspace.files, warnings)).sort((a, b) =>
    compareText(a.name, b.name),
  );
}
