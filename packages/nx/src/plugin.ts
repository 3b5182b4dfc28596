/** What Nx loads for every command. It reads the manifests and the config, and never any source. */

import { documentedRoots } from '@ctxgraph/documents';
import { packageRoots } from '@ctxgraph/graph';
import {
  installedManifest,
  installedName,
  linesOf,
  sectionLines,
  withoutSection,
} from '@ctxgraph/setup';
import {
  asString,
  DEFAULT_CONFIG,
  Files,
  folderOf,
  InputError,
  nameOf,
  readConfig,
  readManifest,
  readTooling,
  type Config,
} from '@ctxgraph/workspace';
import type {
  CreateNodes,
  CreateNodesResult,
  PostTasksExecution,
  PreTasksExecution,
} from '@nx/devkit';
import {
  BLOCKS_FOLDER,
  DEFAULT_TARGET,
  FACTS_FOLDER,
  HOOK_FOLLOWS,
  WORKSPACE_PROJECT,
} from './names';
import { documentsTarget, workspaceProject, type Inputs, type Wiring } from './targets';

export interface PluginOptions {
  targetName?: string;
}

export const name = 'ctxgraph';

export const createNodes: CreateNodes<PluginOptions> = [
  '{nx.json,**/package.json,**/project.json}',
  async (matched, options, { workspaceRoot, nxJsonConfiguration }) => {
    const files = new Files(
      workspaceRoot,
      [...matched, 'pnpm-workspace.yaml', 'lerna.json', '.nxignore'].sort(),
    );
    const manifest = readManifest(files, '.');
    const packages = new Set(packageRoots({ files, tooling: await readTooling(files, manifest) }));
    const [major = 0, minor = 0] = String(installedManifest(workspaceRoot, 'nx')?.version)
      .split('.')
      .map(Number);
    const isRecent = major > 24 || (major === 24 && minor >= 1);
    const wiring: Wiring = {
      // In our own repository the package is the workspace.
      collection:
        manifest?.name === name
          ? './'
          : (installedName(workspaceRoot, manifest?.dependencies.keys() ?? []) ?? 'ctx'),
      targetName: asString(options?.targetName) ?? DEFAULT_TARGET,
      ignoredInputs: ignoredInputs(files.has('.nxignore') ? files.read('.nxignore') : '', isRecent),
      selectsTasks:
        isRecent &&
        (process.env.NX_LEGACY_AFFECTED ?? String(nxJsonConfiguration.affected?.legacy)) !== 'true',
    };

    // A target on any other manifest would make it a project, and a nameless one breaks Nx.
    const definesProject = (path: string): boolean => {
      if (nameOf(path) === 'project.json') return true;
      const folder = folderOf(path);
      if (folder === '.') return manifest?.json.nx !== undefined;
      return packages.has(folder) && readManifest(files, folder)?.name !== undefined;
    };
    const definitions = new Set(
      matched.filter((path) => path !== 'nx.json' && definesProject(path)),
    );
    const roots = new Set(
      documentedRoots(
        { root: workspaceRoot, files, config: await configOrDefault(workspaceRoot) },
        [...definitions].map(folderOf),
      ),
    );
    return matched.flatMap((path): [string, CreateNodesResult][] => {
      if (path === 'nx.json') {
        const project = workspaceProject(wiring, [...roots]);
        return [[path, { projects: { [WORKSPACE_PROJECT.root]: project } }]];
      }
      const root = folderOf(path);
      if (!roots.has(root) || !definitions.has(path)) return [];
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

/** A mistake in our config must not stop every command of Nx. The analysis reports it. */
async function configOrDefault(root: string): Promise<Config> {
  try {
    return await readConfig(root);
  } catch (error) {
    if (error instanceof InputError) return DEFAULT_CONFIG;
    throw error;
  }
}

/** Our own lines of `.nxignore` are plain globs, which Nx can be told to hash after all. */
function ignoredInputs(nxignore: string, canHashIgnored: boolean): Inputs | undefined {
  const globs = sectionLines(nxignore).filter((line) => line.startsWith('/'));
  return linesOf(withoutSection(nxignore)).length > 0 || (globs.length > 0 && !canHashIgnored)
    ? undefined
    : globs.map((glob) => ({ fileset: `{workspaceRoot}${glob}`, includeIgnored: true }));
}

/** The name under which Nx 21 looks for it. */
export const createNodesV2 = createNodes;

/** Tells the tasks that the hook below will run. On the agents of a distributed run, neither does. */
export const preTasksExecution: PreTasksExecution<PluginOptions> = () => {
  process.env[HOOK_FOLLOWS] = 'true';
};

/** Documents are no outputs, since a cache hit would overwrite newer notes. They are written here. */
export const postTasksExecution: PostTasksExecution<PluginOptions> = async (_, context) => {
  const outputs = Object.values(context.taskResults)
    .filter(({ status }) => status === 'success' || status.includes('cache'))
    .flatMap(({ task }) => task.outputs)
    .filter((path) => path.startsWith(`${BLOCKS_FOLDER}/`));
  if (outputs.length === 0) return;
  const { writeBlocks } = await import('./write-blocks');
  // The facts hold the same blocks, and are of this run even if a task was hashed without them.
  const facts = outputs.map((path) => path.replace(BLOCKS_FOLDER, FACTS_FOLDER));
  const { report, refusals } = writeBlocks(context.workspaceRoot, facts);
  if (refusals.length > 0) throw new InputError(report.join('\n'));
  for (const line of report) console.log(line);
};
