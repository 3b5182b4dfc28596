import { compareText } from '../collections';
import type { DeclaredProject, Workspace } from '../model';
import { askNx } from './ask-nx';
import { projectsFromManifests } from './from-manifests';
import { projectsFromNx } from './from-nx';
import { findNx, type NxGraph } from './nx-api';

/** The workspace's projects, by name: from Nx where it is installed, else from the manifests. */
export async function findProjects(
  workspace: Workspace,
  nxGraph: NxGraph | undefined,
  warnings: string[],
): Promise<DeclaredProject[]> {
  const usesNx = workspace.tooling.nxJson !== undefined;
  const hasNx = nxGraph !== undefined || (usesNx && findNx(workspace.root) !== undefined);
  // Read even when Nx is there: our errors name the line of a malformed manifest.
  let projects = projectsFromManifests(workspace, hasNx ? [] : warnings);
  if (hasNx) {
    projects = projectsFromNx(workspace, nxGraph ?? (await askNx(workspace.root)));
  } else if (usesNx) {
    warnings.push(
      'Nx is not installed, so projects come from the manifests. What only its plugins know is missing until you install.',
    );
  }
  return projects.sort((a, b) => compareText(a.name, b.name));
}
