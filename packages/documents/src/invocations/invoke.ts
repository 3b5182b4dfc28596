/** How a workspace's own tools are called, from its root. */

import type { Project, Target } from '@ctxgraph/graph';
import {
  hasTurboTask,
  pathArgument,
  shellLine,
  taskRunner,
  type Workspace,
} from '@ctxgraph/workspace';

/** Runs a script of a project, or of the root, with the package manager. */
export function script(
  { tooling, manifest }: Workspace,
  project: Project | undefined,
  name: string,
  args: string[] = [],
): string[] {
  const packageManager = project?.installer ?? tooling.packageManager;
  const run = ['run', name];
  const rest = packageManager === 'npm' && args.length > 0 ? ['--', ...args] : args;
  const inProject = project && project.root !== '.' ? project.root : undefined;
  if ((project?.manifest ?? manifest)?.json.isDeno)
    return ['deno', 'task', ...(inProject ? ['--cwd', inProject] : []), name, ...args];
  // Each project has its own `node_modules`, and `rushx` cannot be pointed at a folder.
  if (tooling.isRush && inProject)
    return ['npm', ...run, '--prefix', inProject, ...(args.length > 0 ? ['--', ...args] : [])];
  if (!project || project.root === '.') return [packageManager, ...run, ...rest];

  if (project.installer === 'npm') return ['npm', ...run, '--prefix', project.root, ...rest];
  if (project.installer === 'pnpm') return ['pnpm', '--dir', project.root, ...run, ...rest];

  const packageName = project.installer ? undefined : uniqueName(project);
  switch (packageManager) {
    case 'npm':
      return ['npm', ...run, '-w', packageName ?? pathArgument(project.root), ...rest];
    case 'pnpm':
      return ['pnpm', '--filter', packageName ?? `./${project.root}`, ...run, ...rest];
    case 'yarn':
      return [
        'yarn',
        ...(packageName ? ['workspace', packageName] : ['--cwd', pathArgument(project.root)]),
        ...run,
        ...rest,
      ];
    case 'bun':
      return ['bun', 'run', '--cwd', project.root, name, ...rest];
  }
}

/**
 * Runs a target the way the workspace does: through Nx or Turborepo, which build what it needs.
 * @param isWhole whether the arguments leave it a run of the whole target, which Turborepo should do.
 */
export function target(
  workspace: Workspace,
  project: Project,
  name: string,
  args: string[] = [],
  isWhole = args.length === 0,
): string[] | undefined {
  const { tooling } = workspace;
  const isScript = project.isPackage && project.manifest?.scripts[name] !== undefined;
  // Nx pastes arguments into a shell command, so it only gets those that need no quotes.
  const isInNx =
    tooling.nxJson && project.targets[name]?.inNx && shellLine(args) === args.join(' ');
  if (isInNx && !(isScript && project.root === '.')) {
    return nxTarget(workspace, project, name, args);
  }
  if (!isScript) return undefined;
  const packageName = project.root === '.' ? undefined : uniqueName(project);
  // Turborepo would pass the arguments on, but scripts take them more directly.
  return packageName && isWhole && hasTurboTask(workspace, name)
    ? [
        ...taskRunner(workspace, 'turbo'),
        'run',
        name,
        `--filter=${packageName}`,
        ...(args.length > 0 ? ['--', ...args] : []),
      ]
    : script(workspace, project, name, args);
}

export function nxTarget(
  workspace: Workspace,
  project: Project,
  name: string,
  args: string[],
): string[] {
  const isPlain = /^(test|lint|build|typecheck|e2e)$/.test(name);
  const task = isPlain ? [name, project.name] : ['run', `${project.name}:${name}`];
  const rest = args.every((arg) => arg.startsWith('--')) ? args : ['--', ...args];
  return [...taskRunner(workspace, 'nx'), ...task, ...rest];
}

export function rootScripts({ manifest }: Workspace): Record<string, Target> {
  const scripts = Object.entries(manifest?.scripts ?? {});
  return Object.fromEntries(scripts.map(([name, command]) => [name, { command, inNx: false }]));
}

/** A package without a name of its own goes by its folder. */
function uniqueName({ name, root, manifest }: Project): string | undefined {
  return name === root && manifest?.name !== root ? undefined : manifest?.name;
}
