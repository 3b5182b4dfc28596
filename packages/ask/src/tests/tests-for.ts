/** The tests that surely reach one target, and those that imports cannot rule out. */

import { capped } from '@ctxgraph/documents';
import {
  isCode,
  isOtherLanguage,
  isOtherManifest,
  isParsed,
  isTypeTest,
  kindOf,
  ownerOf,
  withDependents,
  type AssessedProject,
  type Graph,
  type Suite,
} from '@ctxgraph/graph';
import {
  folderOf,
  groupBy,
  isDocument,
  isSecret,
  leavesWorkspace,
  nameOf,
} from '@ctxgraph/workspace';
import { projectsAffected } from '../history/manifest-change';
import { statedLinks } from '../links/stated-links';
import { affectedByPart, isForJavaScript } from '../targets/part-tests';
import type { Reach, Reached } from '../targets/reach';
import type { Target } from '../targets/targets';
import { namersOf, textOf } from '../users/namers';
import { dependencyTests } from './dependency-tests';
import { orderTests } from './order-tests';

export interface Found {
  /** Likeliest first. */
  tests: string[];
  /** The first of those: the target's own tests. */
  own: string[];
  /** The tests that are selected only by imports, or only because their suite's setup file is unknown. */
  byImportsAlone: string[];
  /** What a record has left out. */
  spared: string[];
  notes: string[];
  /** Projects that are to be tested in full. */
  whole: AssessedProject[];
  /** Projects whose other ecosystems are to be tested. */
  parts: AssessedProject[];
  /** Suites whose config or setup is among what changed. */
  changed: Suite[];
  /** The target's files, and the code that names its data. */
  sources: string[];
}

/** A folder as a target is searched for only so many names. */
const MAX_NAMED = 20;
const MAX_NOTES = 3;

/** @param readsTests false to spare the search for tests that name a source file. */
export function testsFor(
  graph: Graph,
  reach: Reach,
  target: Target,
  { isWide = false, readsTests = true } = {},
): Found {
  const isTest = (path: string): boolean => graph.files.get(path)?.suite !== undefined;
  // Where a file's change is all in the packages that it names, their importers stand in for it.
  const paths = target.dependencies?.isComplete ? [] : target.paths;
  const importers = target.dependencies?.updates.flatMap(({ files }) => files) ?? [];
  const namers = new Map(
    (target.project ? [] : (target.manifest ? target.paths : paths).slice(0, MAX_NAMED))
      .filter((path) => isData(graph, path) || (readsTests && isMystery(graph, path)))
      .map((path) => [path, namersOf(graph, path)]),
  );
  const named = [...new Set([...namers.values()].flat())];
  const subjects = named.length > 0 ? [target, { paths: named }] : [target];
  const reached = subjects.flatMap((subject) =>
    isWide ? reach.from(subject, 'wide') : reachedByTests(reach, subject),
  );
  const sources = [...new Set([...paths, ...importers, ...named])];
  const ordered = orderTests(
    graph,
    target.paths,
    reached.filter(({ path }) => isTest(path)),
  );
  // A test of the file need not be one of the export that is asked about.
  const isMeant = (test: string): boolean =>
    !target.symbol || reached.some(({ path }) => path === test);
  const direct = [...sources.filter(isTest), ...ordered.tests.filter(isMeant)];
  const found: Found = {
    tests: [...direct],
    own: target.project
      ? []
      : [...new Set([...target.paths.filter(isTest), ...ordered.own.filter(isMeant)])],
    byImportsAlone: [],
    spared: [],
    notes: [],
    whole: target.project ? [target.project] : [],
    parts: [],
    changed: [],
    sources,
  };
  for (const [path, paths] of namers)
    if (paths.length > 0 && direct.length > 0)
      found.notes.push(`${path} is named in ${capped(paths, 3)}, whose tests are selected.`);
  if (target.project?.parts.length) addWhole(graph, found, withDependents(graph, [target.project]));
  const links = statedLinks(
    graph,
    target.paths,
    reached.map(({ path }) => path),
  );
  addLinked(graph, found, links);
  if (target.dependencies) {
    const { tests, whole, notes } = dependencyTests(graph, reach, target.name, target.dependencies);
    found.tests = found.tests.concat(tests);
    found.whole.push(...whole);
    found.notes.push(...notes);
  }
  for (const path of target.project || target.dependencies?.unreadable ? [] : paths) {
    // Outside every project, all tests would be selected for want of knowing better.
    const isStated = links.some((link) => link.isComplete && link.matches(path));
    if (isStated && !ownerOf(graph, path) && graph.files.get(path)?.kind !== 'config') continue;
    const cause = whyUnplaced(graph, reach, path, direct, namers.get(path) ?? []);
    const affected = affectedByPart(graph, path, cause === undefined);
    if (affected) {
      addWhole(graph, found, affected.projects);
      if (found.notes.length < MAX_NOTES) found.notes.push(affected.note);
      if (!affected.isPartial) continue;
    }
    const beside =
      cause !== undefined && graph.files.get(path)?.kind === 'support'
        ? testsBeside(graph, path)
        : [];
    if (beside.length > 0) {
      found.tests = found.tests.concat(beside);
      found.notes.push(`${path} ${cause}, so the tests in its folder are selected.`);
    } else if (cause !== undefined) addProjects(graph, found, path, cause, target);
  }
  if (readsTests && !target.project) addNamingTests(graph, found, target.paths);
  // Links, configs and names in a test's text have appended their tests after the direct ones.
  const otherwise = new Set([...sources, ...found.tests.slice(direct.length)]);
  const touched = new Set([...sources, ...reached.map(({ path }) => path)]);
  const byImportsAlone = [...direct, ...addSuites(graph, found, touched)].filter(
    (test) => !otherwise.has(test),
  );
  return { ...found, tests: [...new Set(found.tests)], byImportsAlone };
}

/** Type-only edges count for type tests alone. */
function reachedByTests(reach: Reach, subject: Pick<Target, 'paths' | 'symbol'>): Reached[] {
  const typeTests = reach.hasTypeTests
    ? reach.from(subject, 'all').filter(({ path }) => isTypeTest(path))
    : [];
  return [...reach.from(subject, 'runtime'), ...typeTests];
}

export function isForAgents(path: string): boolean {
  return isDocument(path) || path.endsWith('.agents.md');
}

/** Source that nothing imports may be started by its name, as a worker is. */
function isMystery({ files }: Graph, path: string): boolean {
  const file = files.get(path);
  return (
    file?.kind === 'source' &&
    isCode(path) &&
    file.users.length === 0 &&
    file.risk.level === 'unknown'
  );
}

function isData({ files }: Graph, path: string): boolean {
  const file = files.get(path);
  if (isOtherLanguage(path)) return false;
  if (!file)
    return (
      !isParsed(path) && !isForAgents(path) && !isSecret(path) && kindOf(path, false) === 'asset'
    );
  return file.kind === 'asset' || (file.kind === 'support' && file.users.length === 0);
}

/** Prose, and the settings of a repository's host, which no test reads unless code names them. */
const FOR_PEOPLE =
  /(^|\/)(docs?|\.github|\.changeset|\.vscode|\.idea)\/|^[^/]*\.mdx?$|(^|\/)(readme|changelog|licen[sc]e|contributing|codeowners)[^/]*$/i;

/** Why imports cannot tell which tests a file affects; `undefined` if they can. */
function whyUnplaced(
  graph: Graph,
  reach: Reach,
  path: string,
  found: string[],
  namers: string[],
): string | undefined {
  const file = graph.files.get(path);
  const isImported = reach.stepsTo(path).length > 0;
  if (isForAgents(path) && !file?.inert) return undefined;
  if (leavesWorkspace(path) && !isOtherLanguage(path) && !isOtherManifest(path)) return undefined;
  if (isData(graph, path) && !file?.inert && FOR_PEOPLE.test(path)) return undefined;
  if (isOtherLanguage(path)) return 'is in a language that is not parsed';
  if (!file)
    return isImported && found.length > 0
      ? undefined
      : 'is deleted, ignored or secret, so not in the graph';
  if (file.kind === 'config') return 'is configuration';
  const owner = graph.projects.get(file.project ?? '');
  if (owner?.parts.length && !owner.manifest && file.kind === 'source')
    return 'may be read by the build';
  if (isData(graph, path) && !isImported && (namers.length === 0 || found.length === 0))
    return 'is imported by nothing, but may be read';
  return undefined;
}

/** Where each test has a folder to itself, the other files there are its own. */
function testsBeside({ workspace, files }: Graph, path: string): string[] {
  const tests = workspace.files
    .below(folderOf(path))
    .filter((other) => files.get(other)?.kind === 'test');
  return tests.length > 0 && tests.every((test) => /^(test|spec)\./.test(nameOf(test)))
    ? tests
    : [];
}

function addLinked(graph: Graph, found: Found, links: ReturnType<typeof statedLinks>): void {
  for (const [cause, same] of groupBy(links, ({ path, cause }) => `${path} ${cause}`)) {
    const projects = [...new Set(same.flatMap((link) => link.projects))];
    const tests = same.flatMap((link) => link.tests);
    found.tests = found.tests.concat(tests);
    addWhole(graph, found, projects);
    const whose = [
      projects.length > 0 &&
        `all tests of ${capped(
          projects.map(({ name }) => name),
          3,
        )}`,
      tests.length > 0 && capped(tests, 2),
    ];
    if (found.notes.length < MAX_NOTES && whose.some(Boolean))
      found.notes.push(`Selected ${whose.filter(Boolean).join(', and ')}: ${cause}.`);
    for (const { path, isComplete } of same)
      if (isComplete === false)
        found.notes.push(
          `An "affects" entry for ${path} names no project or test that exists; see "ctx check".`,
        );
  }
}

/** With their JavaScript tests, where they have any. */
function addWhole(graph: Graph, found: Found, projects: AssessedProject[]): void {
  const added = projects.filter((project) => !found.parts.includes(project));
  const names = new Set<string | null>(added.map(({ name }) => name));
  if (names.size === 0) return;
  found.parts.push(...added);
  found.whole.push(...added);
  graph.files.forEach(({ path, project, suite }) => {
    if (suite !== undefined && names.has(project)) found.tests.push(path);
  });
}

function addProjects(
  graph: Graph,
  found: Found,
  path: string,
  cause: string,
  { manifest }: Target,
): void {
  const owner = folderOf(path) === '.' ? undefined : ownerOf(graph, path);
  const dependents =
    owner && nameOf(path) === 'package.json' ? projectsAffected(graph, owner, manifest) : [];
  const projects = owner ? [owner, ...dependents] : [...graph.projects.values()];
  const all = [...graph.files.values()].filter(({ suite }) => suite !== undefined);
  const tests = owner
    ? projects.flatMap(({ name }) => all.filter(({ project }) => project === name))
    : all;
  found.whole.push(...projects);
  if (!isParsed(path) && !isForJavaScript(path)) found.parts.push(...projects);
  found.tests = found.tests.concat(tests.map((test) => test.path));
  const others = dependents.length > 0 ? 'and of the projects that depend on it ' : '';
  const whose = owner ? `of ${owner.name} ${others}` : '';
  const mayHaveTests = tests.length > 0 || projects.some(({ parts }) => parts.length > 0);
  found.notes.push(
    mayHaveTests
      ? `${path} ${cause}, so all tests ${whose}are selected.`
      : `${path} ${cause}, so any test ${whose}may depend on it, but no test file was found.`,
  );
}

/** A test may start a script, or read a module as text. */
function addNamingTests(graph: Graph, found: Found, paths: string[]): void {
  for (const path of paths
    .filter((each) => graph.files.get(each)?.kind === 'source')
    .slice(0, MAX_NAMED)) {
    const tests = namersOf(
      graph,
      path,
      ({ kind, imports, path: test }) =>
        kind === 'test' &&
        !imports.some(({ file }) => file === path) &&
        /\b(readFile|spawn|exec|fork)/.test(textOf(graph, test)),
    );
    if (tests.length === 0) continue;
    found.tests = found.tests.concat(tests);
    found.notes.push(`${path} is named in ${capped(tests, 3)}.`);
  }
}

/**
 * A suite's config can affect any of its tests, and so can a setup file that we could not find.
 * @returns the tests that are selected for the latter.
 */
function addSuites(graph: Graph, found: Found, touched: Set<string>): string[] {
  const behindSetup: string[] = [];
  const projects = new Set(
    [...touched]
      .flatMap((path) => graph.files.get(path) ?? [])
      .filter(({ kind }) => kind !== 'test' && kind !== 'asset')
      .map(({ project }) => project),
  );
  const selected = new Set(found.tests);
  for (const suite of graph.suites) {
    const { configs, setup, unread, project, tests, start } = suite;
    const config = configs.find((path) => touched.has(path) && nameOf(path) !== 'package.json');
    const isOwn = (path: string): boolean =>
      touched.has(path) &&
      !graph.suites.some((other) => other.start.isUsual && other.setup.includes(path));
    if (start.target !== undefined && (config !== undefined || setup.some(isOwn)))
      found.changed.push(suite);
    const isHidden = unread?.hidesSetup === true && projects.has(project);
    if ((config === undefined && !isHidden) || tests.every((test) => selected.has(test))) continue;
    found.tests = found.tests.concat(tests);
    if (config === undefined) {
      behindSetup.push(...tests);
      continue;
    }
    found.whole.push(...[graph.projects.get(project ?? '') ?? []].flat());
    found.notes.push(
      `${config} configures a test runner and uses the change, so all its tests are selected.`,
    );
  }
  return behindSetup;
}
