/** Puts each test into the suites that take it, and corrects the kinds of files by what runners say. */

import {
  isDeclarationFile,
  isOtherLanguage,
  isTypeTest,
  type DeclaredProject,
  type File,
  type Suite,
} from '@ctxgraph/model';
import {
  append,
  at,
  firstOf,
  folderOf,
  foldersUp,
  got,
  groupBy,
  isInside,
  sortedUnique,
} from '@ctxgraph/workspace';
import type { Codebase } from './codebase';
import { isTestProject } from './drivers';
import { awkwardness } from './read-suites';
import { isUnknownRunner, rulesOut, runnerByImport, runnerNamed } from './runners';
import type { StatedSuite } from './stated-suite';

export interface PlacedSuite
  extends Omit<Suite, 'drives'>, Pick<StatedSuite, 'server' | 'options'> {}

interface Taker {
  suite: StatedSuite;
  setup: string[];
  isGuess: boolean;
}

/**
 * Changes the files in place: their kind, their suite, and what a test loads first.
 * @param unread the test scripts that we cannot read.
 */
export function placeTests(
  codebase: Codebase<DeclaredProject>,
  stated: StatedSuite[],
  unread: Suite[],
  isOverruled: (path: string) => boolean,
): PlacedSuite[] {
  const { files, modules, projects } = codebase;
  const writtenFor = (file: File): string | undefined =>
    file.externals.some(isUnknownRunner)
      ? undefined
      : firstOf([file.path, ...file.imports.map((edge) => edge.file)], (path) =>
          runnerByImport(modules.get(path)?.imports.map(({ specifier }) => specifier) ?? []),
        );
  // What one script leaves out may be meant for another runner, or for a script that we cannot read.
  const isForOthers = (file: File, { leftOutBy, runner, project }: StatedSuite): boolean =>
    leftOutBy !== undefined &&
    (file.project !== project ||
      file.externals.some(isUnknownRunner) ||
      (writtenFor(file) ?? (runnerNamed(String(runner)).isForBrowsers ? undefined : runner)) !==
        runner ||
      unread.some(({ folder }) => isInside(folder, file.path)));

  const takers = new Map<string, Taker[]>();
  for (const suite of stated) {
    const { takesHelpers } = runnerNamed(String(suite.runner));
    for (const { perhaps, inSource, setup, ...part } of suite.parts) {
      const taken = sortedUnique([
        ...part.taken,
        ...perhaps.filter((path) => modules.get(path)?.declaresTests),
      ]).filter(
        (path) =>
          !suite.unread?.hidesFiles ||
          !got(files, path).externals.some((name) => rulesOut(name, suite.runner)),
      );
      const isTest = (path: string): boolean => {
        if (isOverruled(path) || isDeclarationFile(path)) return false;
        if (isForOthers(got(files, path), suite)) return false;
        const looksSo =
          got(files, path).kind === 'test' || modules.get(path)?.declaresTests === true;
        const isSure = suite.start.target !== undefined && !suite.unread?.hidesFiles;
        return got(files, path).inert ? isSure && looksSo : looksSo || !takesHelpers;
      };
      const own = [
        ...taken.filter(isTest),
        ...inSource.filter((path) => modules.get(path)?.hasInlineTests),
      ];
      const guessed = new Set(part.guessed);
      for (const path of own) append(takers, path, { suite, setup, isGuess: guessed.has(path) });
      for (const path of taken.filter(isTest))
        Object.assign(got(files, path), { kind: 'test', inert: false });
    }
  }
  dropExcluded(
    files,
    stated
      .flatMap(({ excluded }) => excluded)
      .filter((path) => !takers.has(path) && !isOverruled(path)),
    stated,
    unread,
  );

  demoteScenarios(codebase, stated);

  const suites = new Map(stated.map((suite) => [suite, placed(suite)]));
  const best = new Map<File, PlacedSuite>();
  const leftOver: File[] = [];
  files.forEach((file) => {
    const taking = takers.get(file.path);
    if (!taking) {
      if (file.kind === 'test' && !isOtherLanguage(file.path)) leftOver.push(file);
      return;
    }
    // A config that cannot be read in full gets no file that only another's patterns match.
    const matching = taking.filter(({ isGuess }) => !isGuess);
    const likely = matching.some(({ suite }) => suite.start.target !== undefined)
      ? matching
      : taking;
    for (const suite of new Set(likely.map((each) => each.suite)))
      got(suites, suite).tests.push(file.path);
    const runner = taking.length > 1 ? writtenFor(file) : undefined;
    const { suite } = at(
      likely.toSorted((a, b) => compareSuites(a.suite, b.suite, runner)),
      0,
    );
    best.set(file, got(suites, suite));
    const isAlike = (other: StatedSuite): boolean =>
      other === suite || (other.runner === suite.runner && other.start.target !== undefined);
    loadFirst(
      file,
      taking.filter((each) => isAlike(each.suite)).flatMap(({ setup }) => setup),
      files,
    );
  });

  const all = [...suites.values()].filter(({ tests }) => tests.length > 0);
  const rootOf = new Map(projects.map(({ name, root }) => [name, root]));
  const ownRunner = (file: File): string | undefined => {
    const runner = writtenFor(file);
    // Where that runner has a config or a script which leaves the file out, it would not run it.
    const isConfigured = stated.some(
      (suite) =>
        suite.runner === runner &&
        (suite.configs.length > 0 || suite.start.target !== undefined) &&
        isInside(suite.folder, file.path),
    );
    return isConfigured ? undefined : runner;
  };
  for (const group of groupBy(leftOver, (file) => `${file.project}\0${ownRunner(file)}`).values()) {
    const { project } = at(group, 0);
    const suite = unscripted(
      ownRunner(at(group, 0)),
      project,
      project === null ? '.' : got(rootOf, project),
      group,
    );
    all.push(suite);
    for (const file of group) best.set(file, suite);
  }
  const ids = new Map(all.map((suite, id) => [suite, id]));
  best.forEach((suite, file) => (file.suite = got(ids, suite)));
  return all;
}

/** First the runner that the test is written for, then a suite with a script, then the nearest. */
function compareSuites(a: StatedSuite, b: StatedSuite, runner: string | undefined): number {
  return (
    Number(b.runner === runner) - Number(a.runner === runner) ||
    Number(a.unread?.hidesFiles === true) - Number(b.unread?.hidesFiles === true) ||
    Number(a.start.target === undefined) - Number(b.start.target === undefined) ||
    b.folder.split('/').length - a.folder.split('/').length ||
    Number(a.folder === '.') - Number(b.folder === '.') ||
    awkwardness(a) - awkwardness(b)
  );
}

function loadFirst(test: File, setup: string[], files: Map<string, File>): void {
  const listed = setup.filter((path) => path !== test.path && files.has(path));
  if (listed.length > 0) test.loads = sortedUnique([...test.loads, ...listed]);
}

/** A file that a runner is told to leave out is no test, unless a script that we cannot read may run it. */
function dropExcluded(
  files: Map<string, File>,
  excluded: string[],
  stated: StatedSuite[],
  unread: Suite[],
): void {
  const doubtful = new Set(unread.map(({ project }) => project));
  for (const file of excluded.map((path) => got(files, path))) {
    const isForOthers = file.externals.some(
      (name) => !stated.some(({ runner }) => runner === (runnerByImport([name]) ?? runner)),
    );
    if (
      file.kind === 'test' &&
      !doubtful.has(file.project) &&
      !isForOthers &&
      !isTypeTest(file.path)
    )
      file.kind = 'support';
  }
}

/** In a project of tests, what stands in a test's own folder and serves no other project is that test's. */
function demoteScenarios({ files, names }: Codebase<DeclaredProject>, stated: StatedSuite[]): void {
  const own = [...files.values()].filter(({ project }) => isTestProject(project));
  if (own.length === 0) return;
  const roots = new Set(stated.map(({ folder }) => folder));
  const folders = new Set(
    own
      .filter(({ kind }) => kind === 'test')
      .flatMap(({ path }) => {
        const above = [...foldersUp(folderOf(path))];
        return above.slice(
          0,
          Math.max(
            1,
            above.findIndex((folder) => roots.has(folder)),
          ),
        );
      })
      .filter((folder) => !roots.has(folder) && !/(^|\/)(src|lib|app)$/.test(folder)),
  );
  const offered = new Set<string>();
  const all = [...files.values()];
  all.forEach(({ project }, id) => {
    names.forEachUse(id, (used) => {
      if (all[used]?.project !== project) offered.add(at(names.paths, used));
    });
  });
  for (const file of own)
    if (
      file.kind === 'source' &&
      !offered.has(file.path) &&
      (file.path.includes('/support/') ||
        (!/(^|\/)src\//.test(file.path) &&
          [...foldersUp(folderOf(file.path))].some((folder) => folders.has(folder))))
    )
      file.kind = 'support';
}

function placed({
  runner,
  project,
  folder,
  configs,
  setup,
  start,
  unread,
  server,
  options,
}: StatedSuite): PlacedSuite {
  return { runner, project, folder, configs, setup, start, unread, server, options, tests: [] };
}

function unscripted(
  runner: string | undefined,
  project: string | null,
  folder: string,
  tests: File[],
): PlacedSuite {
  const direct =
    runner === undefined
      ? undefined
      : { before: [], env: {}, start: runnerNamed(runner).start, args: [], paths: [] };
  return {
    runner,
    project,
    folder,
    configs: [],
    setup: [],
    start: {
      target: undefined,
      scripts: [],
      takes: 'nothing',
      isUsual: false,
      args: [],
      cwd: folder,
      direct,
    },
    unread: undefined,
    server: undefined,
    options: undefined,
    tests: tests.map(({ path }) => path),
  };
}
