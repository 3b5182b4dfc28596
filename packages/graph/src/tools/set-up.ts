/** All that comes before imports can be resolved: the projects, and what their tools' configs state. */

import type { Workspace } from '@ctxgraph/workspace';
import { findProjects } from '../projects/find-projects';
import type { NxGraph } from '../projects/nx-api';
import type { SomeModules } from '../projects/some-modules';
import { resolvingFor, withAliases, type Resolving } from '../resolve/resolve-all';
import type { Tools } from './read-tools';

export interface Setup {
  resolving: Resolving;
  tools: Tools;
  warnings: string[];
}

export async function setUp(
  workspace: Workspace,
  modules: SomeModules,
  askNx: () => Promise<NxGraph | undefined>,
  readTools: (resolving: Resolving) => Promise<Tools>,
): Promise<Setup> {
  const warnings: string[] = [];
  const declared = await findProjects(workspace, modules, askNx, warnings);
  warnings.push(...workspace.files.takeWarnings());
  const plain = resolvingFor(workspace, declared);
  const tools = await readTools(plain);
  return { resolving: withAliases(workspace, plain, tools.aliases), tools, warnings };
}
