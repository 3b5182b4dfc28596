/** How a workspace's own tools are called, from its root. */

import type { Project, Target } from '@ctxgraph/graph';
import {
  hasTurboTask,
  pathWithin,
  shellLine,
  taskRunner,
  type Workspace,
} from '@ctxgraph/workspace';
import { fileArguments } from './runners';

/** Runs a script of a project, or of the root, with the package manager. */
export function script(
  { tooling: { packageManager } }: Workspace,
  project: Project | undefined,
  name: string,
  args: string[] = [],
): string[] {
  const run = ['run', name];
  const rest = packageManager === 'npm' && args.length > 0 ? ['--', ...args] : args;
  if (!project || project.root === '.') return [packageManager, ...run, ...rest];

  const packageName = uniqueName(project);
  switch (packageManager) {
    case 'npm':
      return ['npm', ...run, '-w', packageName ?? project.root, ...rest];
    case 'pnpm':
      return ['pnpm', '--filter', packageName ?? `./${project.root}`, ...run, ...rest];
    case 'yarn':
      return [
        'yarn',
        ...(packageName ? ['workspace', packageName] : ['--cwd', project.root]),
        ...run,
        ...rest,
      ];
    case 'bun':
      return ['bun', 'run', '--cwd', project.root, name, ...rest];
  }
}

/** Runs a target the way the workspace does: through Nx or Turborepo, which build what it needs. */
export function target(
  workspace: Workspace,
  project: Project,
  name: string,
  args: string[] = [],
): string[] | undefined {
  const { tooling } = workspace;
  const isScript = project.isPackage && project.manifest?.scripts[name] !== undefined;
  // Nx pastes arguments into a shell command, so it only gets those that need no quotes.
  const isInNx =
    tooling.nxJson && project.targets[name]?.inNx && shellLine(args) === args.join(' ');
  if (isInNx && !(isScript && project.root === '.')) {
    const isPlain = /^(test|lint|build|typecheck|e2e)$/.test(name);
    const task = isPlain ? [name, project.name] : ['run', `${project.name}:${name}`];
    const rest = args.every((arg) => arg.startsWith('--')) ? args : ['--', ...args];
    return [...taskRunner(workspace, 'nx'), ...task, ...rest];
  }
  if (!isScript) return undefined;
  const packageName = project.root === '.' ? undefined : uniqueName(project);
  // Turborepo would pass the arguments on, but scripts take them more directly.
  return packageName && args.length === 0 && hasTurboTask(workspace, name)
    ? [...taskRunner(workspace, 'turbo'), 'run', name, `--filter=${packageName}`]
    : script(workspace, project, name, args);
}

/** Runs a target that starts a test runner on some files only. */
export function targetWithFiles(
  workspace: Workspace,
  project: Project,
  name: string,
  files: string[],
  flags: string[] = [],
): string[] | undefined {
  const found = project.targets[name];
  const cwd = found?.cwd ?? '.';
  if (found?.executor !== undefined) {
    // Executors take one file at most.
    return files.length === 1
      ? target(workspace, project, name, [`--testFile=${files[0]}`])
      : undefined;
  }
  if (cwd !== '.' && cwd !== project.root) return undefined;
  const paths = files.map((file) => pathWithin(cwd, file));
  return target(workspace, project, name, [...flags, ...fileArguments(found, ...paths)]);
}

export function rootScripts({ manifest }: Workspace): Record<string, Target> {
  const scripts = Object.entries(manifest?.scripts ?? {});
  return Object.fromEntries(scripts.map(([name, command]) => [name, { command, inNx: false }]));
}

/** A package without a name of its own goes by its folder. */
function uniqueName({ name, root, manifest }: Project): string | undefined {
  return name === root && manifest?.name !== root ? undefined : manifest?.name;
}
