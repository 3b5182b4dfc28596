/** The tests that a changed package calls for beyond those that reach its importers, and the reasons for both. */

import { capped, count } from '@ctxgraph/documents';
import {
  ownerOf,
  runnerNamed,
  withDependents,
  type AssessedProject,
  type Graph,
  type Suite,
} from '@ctxgraph/graph';
import {
  asObject,
  at,
  folderOf,
  groupBy,
  isInside,
  nameOf,
  sortedUnique,
} from '@ctxgraph/workspace';
import { compiledInto } from '../dependencies/compiled-imports';
import { differenceText } from '../dependencies/dependency-lines';
import type { DependencyChange, Update } from '../lockfiles/change';
import type { Reach } from '../targets/reach';
import { textOf } from '../users/namers';

export interface DependencyTests {
  tests: string[];
  /** Projects that are to be tested in full. */
  whole: AssessedProject[];
  notes: string[];
}

/** Why imports do not show all the tests that an update affects. */
interface Widening {
  /** The start of a sentence. */
  cause: string;
  tests: string[];
  whole: AssessedProject[];
}

const SHOWN = { notes: 8, names: 3 };

export function dependencyTests(
  graph: Graph,
  reach: Reach,
  path: string,
  { updates, unreadable, isComplete }: DependencyChange,
): DependencyTests {
  if (unreadable !== undefined) return allInstalledBy(graph, path, unreadable);
  if (updates.length === 0) {
    const notes = isComplete ? [`${path} changes no package that any code gets.`] : [];
    return { tests: [], whole: [], notes };
  }
  const found = updates.map((update) => ({ update, wide: widening(graph, reach, update) }));
  const told = found
    .filter(({ update }) => !update.isRepeated)
    .sort((a, b) => (b.wide?.tests.length ?? 0) - (a.wide?.tests.length ?? 0));
  const notes = [
    ...groupBy(told, ({ update, wide }) => `${differenceText(update)} ${wide?.cause}`).values(),
  ].map((same) => {
    const { update, wide } = at(same, 0);
    const files = sortedUnique(same.flatMap((each) => each.update.files));
    const tests = same.flatMap((each) => each.wide?.tests ?? []);
    const whole = same.flatMap((each) => each.wide?.whole ?? []);
    const effect = wide
      ? `${wide.cause}, so ${selectionText(graph, tests, whole)}`
      : `Any test that reaches its ${files.length > 1 ? 'importers' : 'importer'} is selected: ${capped(files, SHOWN.names)}`;
    return `${differenceText(update)}. ${effect}.`;
  });
  const left = notes.length - SHOWN.notes;
  return {
    tests: [...new Set(found.flatMap(({ wide }) => wide?.tests ?? []))],
    whole: [...new Set(found.flatMap(({ wide }) => wide?.whole ?? []))],
    notes:
      left > 1
        ? [
            ...notes.slice(0, SHOWN.notes),
            `${path} has ${left} more updates, which ctx impact lists.`,
          ]
        : notes,
  };
}

function widening(graph: Graph, reach: Reach, update: Update): Widening | undefined {
  const { name, files, isDeclared, serves } = update;
  const suites = graph.suites.filter(({ folder }) => serves(folder));
  if (files.length === 0 && isDeclared) {
    const whole = [...graph.projects.values()].filter(({ root }) => serves(root));
    const tests = [
      ...testsOf(graph).filter((test) => serves(folderOf(test))),
      ...suites.flatMap((suite) => suite.tests),
      ...testsOfUsers(graph, reach, update),
    ];
    return { cause: 'No file imports it', tests, whole };
  }
  const run = name.startsWith('@types/')
    ? []
    : suites.filter((suite) => isRunWith(graph, suite, name));
  // What a runner's config imports reaches its suite by the rule for any change.
  const configs = files.filter(
    (file) =>
      graph.files.get(file)?.kind === 'config' &&
      !graph.suites.some((suite) => suite.configs.includes(file)),
  );
  const configured = configs.flatMap((file) =>
    folderOf(file) === '.' ? [...graph.projects.values()] : (ownerOf(graph, file) ?? []),
  );
  const tests = [
    ...run.flatMap((suite) => suite.tests),
    ...(configs.some((file) => folderOf(file) === '.')
      ? testsOf(graph)
      : testsOf(graph, configured)),
  ];
  if (tests.length === 0) return compiledWith(graph, reach, update);
  const cause =
    run.length > 0 ? 'Tests are run with it' : `It is imported by the config ${at(configs, 0)}`;
  const compiled = compiledWith(graph, reach, update)?.tests ?? [];
  return { cause, tests: tests.concat(compiled), whole: configured };
}

/** JSX needs its library, whether or not the file imports it. */
function compiledWith(
  graph: Graph,
  reach: Reach,
  { name, files, isDeclared, serves }: Update,
): Widening | undefined {
  const pattern = isDeclared ? compiledInto(name) : undefined;
  if (!pattern) return undefined;
  const paths = [...graph.files.keys()].filter(
    (path) => pattern.test(path) && serves(folderOf(path)),
  );
  const tests = paths.length > 0 ? testsReaching(graph, reach, [...files, ...paths]) : [];
  return tests.length > 0
    ? { cause: 'Components use it without an import', tests, whole: [] }
    : undefined;
}

function testsReaching(graph: Graph, reach: Reach, paths: string[]): string[] {
  const users = reach.from({ paths }, 'runtime').map(({ path }) => path);
  return [...paths, ...users].filter((path) => graph.files.get(path)?.suite !== undefined);
}

/** Whether a package is a suite's runner, or is named in its config or script, as a preset or a loader is. */
function isRunWith(
  graph: Graph,
  { runner, configs, start, project }: Suite,
  name: string,
): boolean {
  const {
    imports = [],
    start: command = [],
    manifestKey = '',
  } = runner === undefined ? {} : runnerNamed(runner);
  const { manifest } = graph.projects.get(project ?? '') ?? {};
  const script = start.target === undefined ? '' : (manifest?.scripts[start.target] ?? '');
  const words = [
    ...imports,
    ...command.slice(0, 1),
    ...[script, ...start.args].flatMap((text) => text.split(/[\s='"]+/)),
    ...configs.flatMap((config) => {
      const text =
        nameOf(config) === 'package.json'
          ? JSON.stringify(asObject(graph.workspace.files.readJson(config)?.[manifestKey]))
          : textOf(graph, config);
      // Only JavaScript and JSON quote every name.
      return /\.([cm]?[jt]s|jsonc?)$/.test(config)
        ? (text.match(/(?<=['"`])[@\w][^\s'"`]*(?=['"`])/g) ?? [])
        : text.split(/[\s'",=[\]]+/);
    }),
  ];
  return words.some((word) => word === name || word.startsWith(`${name}/`));
}

/** A package that is needed at run time, and loaded without an import, goes wherever its project's code does. */
function testsOfUsers(graph: Graph, reach: Reach, { name, folder }: Update): string[] {
  const project = [...graph.projects.values()].find(({ root }) => root === folder);
  const { dependencies, optionalDependencies } = project?.manifest?.json ?? {};
  const isNeeded = name in { ...asObject(dependencies), ...asObject(optionalDependencies) };
  if (!project?.dependents.length || !isNeeded || name.startsWith('@types/')) return [];
  const paths = graph.workspace.files.below(folder).filter((path) => {
    const file = graph.files.get(path);
    return file?.kind === 'source' && file.project === project.name;
  });
  return testsReaching(graph, reach, paths);
}

function allInstalledBy(graph: Graph, path: string, cause: string): DependencyTests {
  const whole = projectsInstalledBy(graph, path);
  const isAll = folderOf(path) === '.' || whole.length === 0;
  const tests = testsOf(graph, isAll ? undefined : whole);
  const effect = isAll ? 'all tests are selected' : selectionText(graph, tests, whole);
  return {
    tests,
    whole: isAll ? [...graph.projects.values()] : whole,
    notes: [`${cause}. Which packages changed is not known, so ${effect}.`],
  };
}

/** The projects at and below a lockfile, with their dependents, and the one around it. */
export function projectsInstalledBy(graph: Graph, path: string): AssessedProject[] {
  const [home, owner] = [folderOf(path), ownerOf(graph, path)];
  const inside = [...graph.projects.values()].filter(
    ({ root }) => root === home || isInside(home, root),
  );
  return [...new Set([...withDependents(graph, inside), ...(owner ? [owner] : [])])];
}

function testsOf({ files }: Graph, projects?: AssessedProject[]): string[] {
  const names = projects && new Set<string | null>(projects.map(({ name }) => name));
  const tests: string[] = [];
  files.forEach(({ path, project, suite }) => {
    if (suite !== undefined && (names?.has(project) ?? true)) tests.push(path);
  });
  return tests;
}

function selectionText(graph: Graph, tests: string[], whole: AssessedProject[]): string {
  const list = (names: string[]): string => capped(sortedUnique(names), SHOWN.names);
  const names = whole.map(({ name }) => name);
  if (tests.length === 0)
    return `any test ${names.length > 0 ? `of ${list(names)} ` : ''}may depend on it, but no test file was found`;
  const own = new Set(testsOf(graph, whole));
  const others = new Set(tests.filter((test) => !own.has(test))).size;
  const tested = [...own].flatMap((test) => graph.files.get(test)?.project ?? []);
  if (own.size > 0)
    return `all tests of ${list(tested)} are selected${others > 0 ? `, and ${others} more` : ''}`;
  return `${count(others, 'test file')} that may need it ${others === 1 ? 'is' : 'are'} selected`;
}
