/** Scripts, targets, tasks and filters that do not exist. */

import { ownerOf } from '@ctxgraph/ask';
import { findNx, type Graph, type Project } from '@ctxgraph/graph';
import {
  asObject,
  didYouMean,
  folderOf,
  foldersUp,
  globMatcher,
  joinPath,
  leavesWorkspace,
  nameOf,
} from '@ctxgraph/workspace';
import type { Finding } from '../finding';
import { isShipped, type InstructionFile } from '../instruction-files';
import { codeSpans, isHypothetical, isPlaceholder, lineOf, passagesOf } from '../passages';
import { requestOf, type Request } from './invocations';

const SHELL_FENCE = /^(|sh|bash|zsh|shell|console|terminal|shellscript)$/;
/** Without `run`, only these surely mean a script: no package manager or common binary has them. */
const SCRIPT_NAME =
  /^(test|lint|build|dev|start|format|fmt|clean|typecheck|type-check|check-types|e2e)$|^[\w-]+:[\w:-]+$/;

type Problem = [subject: string, message: string, fix: string];

export function deadCommands(graph: Graph, file: InstructionFile): Finding[] {
  const home = ownerOf(graph, file.path);
  if (isShipped(graph, file.path)) return [];
  return passagesOf(file).flatMap((passage) => {
    const { token, surroundings } = passage;
    const isFence = token.type === 'fence';
    if (
      isFence
        ? !SHELL_FENCE.test(token.info.trim().split(/\s/)[0] ?? '')
        : isHypothetical(token.content)
    )
      return [];
    if (
      /\b(planned|future|not yet|roadmap|wrong|bad|avoid|don't|never)\b/i.test(
        isFence ? surroundings : surroundings + token.content,
      )
    )
      return [];

    // A `cd` holds for the rest of its fence. `null` is a folder that we cannot place.
    let cwd: string | null | undefined;
    return (isFence ? token.content.split('\n') : codeSpans(passage)).flatMap((text) => {
      if (!isFence || text.trim() === '') cwd = cwd === null && isFence ? null : undefined;
      const [command = '', comment = ''] = text.split(/(?:^|\s)#/);
      const problems = command.split(/&&|\|\||[;|]/).flatMap((part): Problem[] => {
        const words = (part.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) =>
          word.replace(/["']/g, ''),
        );
        if (words[0] === 'cd')
          cwd = placeOf(graph, words[1] ?? '', [cwd ?? folderOf(file.path), '.']);
        const request = cwd === null || isHypothetical(comment) ? undefined : requestOf(words);
        return request ? problemsOf(graph, request, home, cwd ?? undefined) : [];
      });
      return problems.map(([subject, message, fix]): Finding => ({
        rule: 'dead-command',
        severity: 'error',
        file: file.path,
        line: lineOf(file, passage, text),
        message,
        fix,
        subject,
      }));
    });
  });
}

function placeOf({ workspace }: Graph, given: string, bases: string[]): string | null {
  const places = bases.map((base) => joinPath(base, given));
  return (
    places.find(
      (place) =>
        !leavesWorkspace(place) && !/^[~/]/.test(given) && workspace.files.hasFolder(place),
    ) ?? null
  );
}

function problemsOf(
  graph: Graph,
  request: Request,
  home: Project | undefined,
  cwd: string | undefined,
): Problem[] {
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
    return dead.map((filter) => [filter, `No project matches "${filter}".`, fixFor(filter, names)]);
  }

  // `web...` and `...core` also select dependencies or dependents, so any project may have the script.
  const reached = filters.some((filter) => filter.includes('...')) ? all : selected.flat();
  const known = knownNames(graph, request, filters.length > 0 ? reached : undefined, home, cwd);
  const noun = { script: 'script', nx: 'Nx target', turbo: 'Turborepo task' }[tool];
  const where =
    filters.length > 0 ? ` in ${filters.join(', ')}` : cwd === undefined ? '' : ` in ${cwd}`;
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
      .map((name) => [name, `There is no ${noun} "${name}"${where}.`, fixFor(name, known ?? [])])
  );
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
  const place = folder === undefined ? cwd : placeOf(graph, folder, [cwd ?? '.']);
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
