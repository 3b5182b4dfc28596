/** What Nx loads for every command. It reads a few manifests, and never any source. */

import { packageRoots } from '@ctxgraph/graph';
import { installedName } from '@ctxgraph/setup';
import { asString, Files, folderOf, nameOf, readManifest, readTooling } from '@ctxgraph/workspace';
import type { CreateNodes, CreateNodesResult, PostTasksExecution } from '@nx/devkit';
import { BLOCKS_FOLDER, DEFAULT_TARGET, WORKSPACE_PROJECT } from './names';
import { documentsTarget, workspaceProject, type Wiring } from './targets';

export interface PluginOptions {
  targetName?: string;
}

export const name = 'ctxgraph';

export const createNodes: CreateNodes<PluginOptions> = [
  '{nx.json,**/package.json,**/project.json}',
  async (matched, options, { workspaceRoot }) => {
    const files = new Files(
      workspaceRoot,
      [...matched, 'pnpm-workspace.yaml', 'lerna.json', '.nxignore'].sort(),
    );
    const manifest = readManifest(files, '.');
    const packages = new Set(packageRoots({ files, tooling: await readTooling(files, manifest) }));
    const wiring: Wiring = {
      // In our own repository the package is the workspace.
      collection:
        manifest?.name === name
          ? './'
          : (installedName(workspaceRoot, manifest?.dependencies.keys() ?? []) ?? 'ctx'),
      targetName: asString(options?.targetName) ?? DEFAULT_TARGET,
      seesAllFiles: !files.has('.nxignore'),
    };

    // A target on any other manifest would make it a project, and a nameless one breaks Nx.
    const definesProject = (path: string): boolean => {
      if (nameOf(path) === 'project.json') return true;
      const folder = folderOf(path);
      if (folder === '.') return manifest?.json.nx !== undefined;
      return packages.has(folder) && readManifest(files, folder)?.name !== undefined;
    };
    return matched.flatMap((path): [string, CreateNodesResult][] => {
      if (path === 'nx.json')
        return [[path, { projects: { [WORKSPACE_PROJECT.root]: workspaceProject(wiring) } }]];
      if (!definesProject(path)) return [];
      const root = folderOf(path);
      return [
        [
          path,
          {
            projects: {
              [root]: { targets: { [wiring.targetName]: documentsTarget(wiring, root) } },
            },
          },
        ],
      ];
    });
  },
];

/** The name under which Nx 21 looks for it. */
export const createNodesV2 = createNodes;

/** Documents are no outputs, since a cache hit would overwrite newer notes. They are written here. */
export const postTasksExecution: PostTasksExecution<PluginOptions> = async (_, context) => {
  const outputs = Object.values(context.taskResults)
    .filter(({ status }) => status === 'success' || status.includes('cache'))
    .flatMap(({ task }) => task.outputs)
    .filter((path) => path.startsWith(`${BLOCKS_FOLDER}/`));
  if (outputs.length === 0) return;
  const { writeBlocks } = await import('./write-blocks');
  writeBlocks(context.workspaceRoot, outputs);
};
