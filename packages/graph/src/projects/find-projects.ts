import { compareText, type Workspace } from '@ctxgraph/workspace';
import type { DeclaredProject } from '../model';
import { projectsFromManifests } from './from-manifests';
import { projectsFromNx } from './from-nx';
import type { NxSource } from './nx-source';

/** The workspace's projects, by name: from Nx where it is installed, else from the manifests. */
export async function findProjects(
  workspace: Workspace,
  fromNx: NxSource | undefined,
  warnings: string[],
): Promise<DeclaredProject[]> {
  // Read even when Nx is there: our errors name the line of a malformed manifest.
  let projects = projectsFromManifests(workspace, fromNx ? [] : warnings);
  if (fromNx) {
    projects = projectsFromNx(workspace, await fromNx());
  } else if (workspace.tooling.nxJson) {
    warnings.push(
      'Nx is not installed, so projects come from the manifests. What only its plugins know is missing until you install.',
    );
  }
  return projects.sort((a, b) => compareText(a.name, b.name));
}
