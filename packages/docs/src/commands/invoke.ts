/** How a workspace's own tools are called, from its root. */

import {
  asString,
  pathWithin,
  type PackageManager,
  type Project,
  type Target,
  type Workspace,
} from '@ctxgraph/graph';
import { fileArguments } from './runners';
import { shellLine } from './shell';

/** None of these downloads anything: the npm package named `ctx` is someone else's. */
const RUN_INSTALLED: Record<PackageManager, string[]> = {
  npm: ['npx', '--no-install'],
  pnpm: ['pnpm', 'exec'],
  yarn: ['yarn'],
  bun: ['bun', 'run'],
};

const RUN_TASK_RUNNER: Record<PackageManager, string[]> = {
  ...RUN_INSTALLED,
  npm: ['npx'],
  pnpm: ['pnpm'],
};

export function binary({ tooling }: Workspace, name: string): string[] {
  return [...RUN_INSTALLED[tooling.packageManager], name];
}

/** Yarn 2 and later hide the root's binaries from the packages. */
export function pinsYarnBerry({ manifest }: Workspace): boolean {
  return /^yarn@(?!1\.)/.test(asString(manifest?.json.packageManager) ?? '');
}

/** Like {@link binary}, from any folder. */
export function binaryAnywhere(workspace: Workspace, name: string): string[] {
  return pinsYarnBerry(workspace) ? ['yarn', 'run', '-T', name] : binary(workspace, name);
}

export function taskRunner(workspace: Workspace, name: 'nx' | 'turbo'): string[] {
  const { manifest, tooling } = workspace;
  if (name === 'nx' && tooling.nxJson?.installation !== undefined) return ['./nx'];
  // A script of the same name would be run instead, unless it only stands for the tool.
  const isShadowed = (manifest?.scripts[name] ?? name) !== name;
  return isShadowed ? binary(workspace, name) : [...RUN_TASK_RUNNER[tooling.packageManager], name];
}

export function hasTurboTask({ tooling, manifest }: Workspace, task: string): boolean {
  return (
    tooling.turboTasks?.includes(task) === true && manifest?.dependencies.has('turbo') === true
  );
}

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
