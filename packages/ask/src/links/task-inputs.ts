/** The files outside a project that Nx or Turborepo hashes for its tests or its build. */

import { runsOnlyCheckers, type AssessedProject, type Graph } from '@ctxgraph/graph';
import {
  asArray,
  asObject,
  asString,
  asStrings,
  closure,
  globMatcher,
  isInside,
  joinPath,
  memo,
  treeMatcher,
  type JsonObject,
} from '@ctxgraph/workspace';
import type { StatedLink } from './stated-link';

/** A linter's or a formatter's inputs bear on no test. */
const TESTS_OR_BUILDS =
  /^(?!.*(lint|format|prettier))(.*[:_-])?(test|e2e|unit|spec|build|compile|codegen|generate)/;

export function taskInputLinks(graph: Graph): StatedLink[] {
  const { nxJson, turboTasks } = graph.workspace.tooling;
  if (!nxJson && !turboTasks) return [];
  const rootTurbo = turboJson(graph, '.');
  // Projects repeat each other's inputs, and compiling a glob is slow.
  const matchers = new Map<string, (path: string) => boolean>();
  const [nxFiles, turboFiles] = [new Map<string, JsonObject[]>(), new Map<string, JsonObject>()];
  const settingsOf = (project: AssessedProject): JsonObject[] =>
    memo(nxFiles, project.root, () => nxSettings(graph, project));
  const turboOf = ({ root }: AssessedProject): JsonObject =>
    memo(turboFiles, root, () => (root === '.' ? {} : turboJson(graph, root)));
  return [...graph.projects.values()].flatMap((project) =>
    Object.entries(project.targets)
      .filter(([name]) => TESTS_OR_BUILDS.test(name))
      .flatMap(([name, target]): StatedLink[] => {
        const globs = [
          ...(nxJson ? nxInputs(graph, nxJson, settingsOf, project, name) : []),
          ...(turboTasks ? turboInputs(rootTurbo, turboOf(project), project, name) : []),
        ];
        if (globs.every((glob) => glob.startsWith('!'))) return [];
        const isInput = memo(matchers, globs.join('\0'), () => treeMatcher(globs));
        return [
          {
            matches: (path) =>
              isInput(path) &&
              (project.root === '.' || !isInside(project.root, path)) &&
              // A task such as `test:knip` only lints. A build that only runs `tsc` still counts.
              !(/^test\b/.test(name) && runsOnlyCheckers(target)),
            projects: [project],
            tests: [],
            cause: `is an input of their "${name}"`,
          },
        ];
      }),
  );
}

/** @returns globs from the workspace root, with `!` before those that are left out. */
function nxInputs(
  graph: Graph,
  nxJson: JsonObject,
  settingsOf: (project: AssessedProject) => JsonObject[],
  project: AssessedProject,
  name: string,
): string[] {
  const settings = settingsOf(project);
  const defaults = asObject(nxJson.targetDefaults);
  const key = [
    project.targets[name]?.executor,
    name,
    ...Object.keys(defaults).filter((key) => /[*?{[(!]/.test(key) && globMatcher([key])(name)),
  ].find((each) => each !== undefined && each in defaults);
  // A default is one object, or a list of them for different plugins and projects.
  const usual = [defaults[key ?? name]].flat().flatMap((each) => asArray(asObject(each).inputs));
  const stated = settings
    .map(({ targets }) => asObject(asObject(targets)[name]).inputs)
    .find(Array.isArray);
  const inputs: unknown[] = stated
    ? stated.flatMap((input: unknown) => (input === '...' ? usual : [input]))
    : usual;

  const globsOf = (owner: AssessedProject, given: unknown[], withOwn: boolean): string[] => {
    const named = [...settingsOf(owner), nxJson].map(({ namedInputs }) => asObject(namedInputs));
    const expand = (input: unknown): unknown[] => {
      const reference =
        asString(input) ?? (asObject(input).projects ? undefined : asString(asObject(input).input));
      if (reference === undefined || reference.includes('{')) return [];
      const found = named.find((each) => reference in each)?.[reference];
      return found === undefined && reference === 'default'
        ? ['{projectRoot}/**/*']
        : asArray(found);
    };
    return [...closure(given, expand)]
      .flatMap((input) => asString(input) ?? asString(asObject(input).fileset) ?? [])
      .filter(
        (fileset) =>
          fileset.includes('{workspaceRoot}') || (withOwn && fileset.includes('{projectRoot}')),
      )
      .map((fileset) =>
        fileset
          .replace('{workspaceRoot}/', '')
          .replaceAll('{projectRoot}', owner.root)
          .replaceAll('{projectName}', owner.name),
      );
  };
  const ofOthers = inputs.map(asObject).flatMap(({ input, projects }) =>
    asStrings(projects)
      .flatMap((other) => graph.projects.get(other) ?? [])
      .flatMap((other) => globsOf(other, [input], true)),
  );
  return [
    ...globsOf(project, stated || usual.length > 0 ? inputs : ['default'], false),
    ...ofOthers,
  ];
}

/** Those that win come first. */
function nxSettings({ workspace }: Graph, { root, manifest }: AssessedProject): JsonObject[] {
  return [
    workspace.files.readJson(joinPath(root, 'project.json')) ?? {},
    asObject(manifest?.json.nx),
  ];
}

function turboInputs(
  rootTurbo: JsonObject,
  ownTurbo: JsonObject,
  { root, manifest }: AssessedProject,
  name: string,
): string[] {
  const task = (json: JsonObject, key: string): string[] =>
    asStrings(asObject(asObject(json.tasks ?? json.pipeline)[key]).inputs);
  const inputs = [
    ...task(rootTurbo, name),
    ...task(rootTurbo, `${String(manifest?.name)}#${name}`),
    ...task(ownTurbo, name),
  ];
  return [
    ...asStrings(rootTurbo.globalDependencies),
    ...inputs.flatMap((input) => {
      const [, sign = '', glob = ''] = /^(!?)(.*)$/s.exec(input) ?? [];
      if (glob.startsWith('$TURBO_ROOT$/')) return sign + glob.slice('$TURBO_ROOT$/'.length);
      return glob.startsWith('../') ? sign + joinPath(root, glob) : [];
    }),
  ];
}

function turboJson({ workspace: { files } }: Graph, folder: string): JsonObject {
  return (
    files.readJson(joinPath(folder, 'turbo.json')) ??
    files.readJson(joinPath(folder, 'turbo.jsonc')) ??
    {}
  );
}
