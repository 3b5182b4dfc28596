/** What a command asks for, held against the projects, scripts, targets and tasks of today. */

import { findNx, type Graph, type Project } from '@ctxgraph/graph';
import {
  asObject,
  at,
  didYouMean,
  foldersUp,
  globMatcher,
  joinPath,
  leavesWorkspace,
  nameOf,
} from '@ctxgraph/workspace';
import type { Finding } from '../reading/finding';
import { isPlaceholder } from '../reading/passages';
import type { Request } from './invocations';

/** Without `run`, only these surely mean a script: no package manager or common binary has them. */
const SCRIPT_NAME =
  /^(test|lint|build|dev|start|format|fmt|clean|typecheck|type-check|check-types|e2e)$|^[\w-]+:[\w:-]+$/;

export type Missing = Pick<Finding, 'subject' | 'message' | 'fix'>;

export function folderAt({ workspace }: Graph, given: string, bases: string[]): string | null {
  const places = bases.map((base) => joinPath(base, given));
  return (
    places.find(
      (place) =>
        !leavesWorkspace(place) && !/^[~/]/.test(given) && workspace.files.hasFolder(place),
    ) ?? null
  );
}

export function missingNames(
  graph: Graph,
  request: Request,
  home: Project | undefined,
  cwd: string | undefined,
): Missing[] {
  const { tooling } = graph.workspace;
  const { tool, filters } = request;
  // Instructions may be about somebody else's workspace, as a skill for a library's users is.
  if ((tool === 'nx' && !tooling.nxJson) || (tool === 'turbo' && !tooling.turboTasks)) return [];
  const isUnsure = (filter: string): boolean =>
    isPlaceholder(filter.replace(/\*|\.\.\./g, '')) ||
    /^(!|tag:|\/\/|\.$|ctx-workspace$)|^[A-Z_]+$|^(package|project|workspace|pkg)$/.test(filter);
  if (filters.some(isUnsure)) return [];

  const all = [...graph.projects.values()];
  const selected = filters.map((filter) =>
    all.filter((project) => isSelected(project, filter, tool)),
  );
  const dead = filters.filter(
    (filter, index) => selected[index]?.length === 0 && filter !== graph.workspace.manifest?.name,
  );
  if (dead.length > 0) {
    const names = all.map(({ name, manifest }) =>
      tool === 'nx' ? name : (manifest?.name ?? name),
    );
    return dead.map((filter) => ({
      subject: filter,
      message: `No project matches "${filter}".`,
      fix: fixFor(filter, names),
    }));
  }

  // `web...` and `...core` also select dependencies or dependents, so any project may have the script.
  const reached = filters.some((filter) => filter.includes('...')) ? all : selected.flat();
  const known = knownNames(graph, request, filters.length > 0 ? reached : undefined, home, cwd);
  return (
    request.names
      .filter(
        (name) =>
          /^[\w:-]*\w$/.test(name) &&
          !isPlaceholder(name) &&
          !/^(script|command|task|target)s?$|^[A-Z_]+$/.test(name),
      )
      .filter((name) => !request.isImplicit || SCRIPT_NAME.test(name))
      // `build:production` is a target and its configuration.
      .filter(
        (name) =>
          known &&
          !known.includes(name) &&
          !(tool === 'nx' && known.includes(name.replace(/:[^:]*$/, ''))),
      )
      .map((name) => ({
        subject: name,
        message: absenceOf(request, name, cwd),
        fix:
          (cwd === '.' && tool === 'script' && filters.length === 0
            ? elsewhere(all, name)
            : undefined) ?? fixFor(name, known ?? []),
      }))
  );
}

function elsewhere(projects: Project[], script: string): string | undefined {
  const owner = projects.find(({ manifest }) => manifest?.scripts[script] !== undefined);
  return owner && `The root lacks it, but ${owner.root} has it: say to run it there.`;
}

export function absenceOf(
  { tool, filters }: Request,
  name: string,
  cwd: string | undefined,
): string {
  const noun = { script: 'script', nx: 'Nx target', turbo: 'Turborepo task' }[tool];
  const where = filters.length > 0 ? filters.join(', ') : cwd === '.' ? undefined : cwd;
  return `There is no ${noun} "${name}"${where === undefined ? '' : ` in ${where}`}.`;
}

/** The files whose history could show that a name is gone, nearest first. None if another place has it. */
export function definersOf(
  graph: Graph,
  request: Request,
  name: string,
  home: Project | undefined,
  cwd: string | undefined,
): string[] {
  const { tool, filters, folder, isRecursive } = request;
  const all = [...graph.projects.values()];
  const selected =
    filters.length > 0
      ? all.filter((project) => filters.some((filter) => isSelected(project, filter, tool)))
      : undefined;
  if (tool !== 'script' || selected) {
    const isWide = filters.some((filter) => filter.includes('...'));
    if (knownNames(graph, request, isWide ? all : selected, home, cwd)?.includes(name) !== false)
      return [];
    if (tool === 'turbo') return ['turbo.json'];
    const names = tool === 'nx' ? ['project.json', 'package.json'] : ['package.json'];
    return selected?.length === 1 ? names.map((file) => joinPath(at(selected, 0).root, file)) : [];
  }
  const place =
    folder === undefined ? (cwd ?? home?.root ?? '.') : folderAt(graph, folder, [cwd ?? '.']);
  return place === null || isRecursive
    ? []
    : [...foldersUp(place)].map((above) => joinPath(above, 'package.json'));
}

function isSelected(
  { name, root, manifest }: Project,
  filter: string,
  tool: Request['tool'],
): boolean {
  const pattern = filter.replace(/^\.\.\.\^?|\^?\.\.\.$/g, '');
  const names = [name, manifest?.name ?? name];
  // pnpm and Nx accept a name without its scope, and npm the folder above some packages.
  const matches = globMatcher([pattern, pattern.replaceAll('*', '**')]);
  return (
    [...names, ...names.map(nameOf), ...foldersUp(root)].some((known) => matches(known)) ||
    (tool === 'nx' && name.includes(pattern))
  );
}

/** `undefined` where they cannot all be known. */
function knownNames(
  graph: Graph,
  { tool, folder }: Request,
  selected: Project[] | undefined,
  home: Project | undefined,
  cwd: string | undefined,
): string[] | undefined {
  const { root, files, manifest, tooling } = graph.workspace;
  const all = [...graph.projects.values()];
  if (tool === 'nx') {
    const mayInfer =
      findNx(root) === undefined && Object.keys(asObject(tooling.nxJson)).includes('plugins');
    return mayInfer
      ? undefined
      : [
          'agents-md',
          'agents-check',
          ...(selected ?? all).flatMap(({ targets }) => Object.keys(targets)),
        ];
  }
  if (tool === 'turbo') {
    const inPackages = all.flatMap((project) =>
      Object.keys(asObject(files.readJson(joinPath(project.root, 'turbo.json'))?.tasks)),
    );
    return [...(tooling.turboTasks ?? []), ...inPackages].map((task) => task.replace(/.*#/, ''));
  }

  const scriptsOf = (projects: Project[]): string[] =>
    projects.flatMap((project) => Object.keys(project.manifest?.scripts ?? {}));
  if (selected) return selected.length > 0 ? scriptsOf(selected) : undefined;
  const place = folder === undefined ? cwd : folderAt(graph, folder, [cwd ?? '.']);
  if (place === null) return undefined;
  const rootScripts = Object.keys(manifest?.scripts ?? {});
  // Instructions at the root often list what to run "in a package".
  if (place === undefined)
    return [...rootScripts, ...scriptsOf(home && home.root !== '.' ? [home] : all)];
  const nearest = [...foldersUp(place)].find((above) => files.has(joinPath(above, 'package.json')));
  const project = all.find((candidate) => candidate.root === nearest);
  return project
    ? [...scriptsOf([project]), ...rootScripts]
    : nearest === '.'
      ? rootScripts
      : undefined;
}

function fixFor(name: string, known: string[]): string {
  return didYouMean(name, known).trim() || 'Correct or remove the command.';
}
