/** Holds what another ecosystem's tool reported against the test files of each project. */

import {
  ECOSYSTEMS,
  isFixture,
  isOtherManifest,
  isVendored,
  otherLanguageOf,
  verdictOfAll,
  type EndedRun,
  type Graph,
  type TestReport,
  type Verdict,
} from '@ctxgraph/graph';
import { at, folderOf, foldersUp, groupBy, isInside, pathWithin } from '@ctxgraph/workspace';
import type { Run, TestedPart } from './part-runs';
import type { Finding } from './run-verdict';

export interface Expected extends TestedPart {
  report: TestReport;
  sources: string[];
  /** The sources that hold tests. */
  tests: string[];
  /** The tests that must run, each of them. */
  changed: string[];
}

export async function expectedOf(
  graph: Graph,
  parts: TestedPart[],
  changed: Set<string>,
): Promise<Expected[]> {
  const { files } = graph.workspace;
  const expected: Expected[] = [];
  for (const part of parts) {
    const { name, root } = part.project;
    const ecosystem = ECOSYSTEMS.find(({ tool }) => tool === part.tool);
    if (!ecosystem) continue;
    const { default: report } = await ecosystem.loadReport();
    const sources = files
      .below(root)
      .filter(
        (path) =>
          graph.files.get(path)?.project === name &&
          ecosystem.languages.some((language) => language === otherLanguageOf(path)),
      );
    const tests = sources.filter(
      (path) => isTest(graph, path, report) && report.holdsTests(path, files),
    );
    expected.push({
      ...part,
      report,
      sources,
      tests,
      changed: tests.filter((path) => changed.has(path)),
    });
  }
  return expected;
}

/** Whether a file is, or holds, tests of its project: not those of a sample or of a copied library. */
function isTest({ files, projects, workspace }: Graph, path: string, report?: TestReport): boolean {
  const file = files.get(path);
  if (!file) return false;
  const isMarked = file.kind === 'test' || (file.hasTests && file.kind === 'source');
  if (!isMarked && !(file.kind === 'support' && report?.isUnmarkedTest?.(path, workspace.files)))
    return false;
  const { root = '.', parts = [] } = projects.get(file.project ?? '') ?? {};
  const local = pathWithin(root, path);
  // A `CMakeLists.txt` without a target is no project, and still part of the build.
  const isApart = (folder: string): boolean =>
    isInside(root, folder) &&
    folder !== root &&
    workspace.files
      .namesIn(folder)
      .some((name) => isOtherManifest(name) && name !== 'CMakeLists.txt');
  return (
    !isFixture(local) &&
    !isVendored(local) &&
    (parts.length === 0 || ![...foldersUp(folderOf(path))].some(isApart))
  );
}

/** The changed tests of other languages that none of the runs can be meant for. */
export function withoutCommand(graph: Graph, runs: Run[], changed: string[]): string[] {
  // A script of which nothing is known may run any.
  if (runs.some(({ tests, parts }) => tests.length + parts.length === 0)) return [];
  const tools = new Set(runs.flatMap(({ parts }) => parts.map(({ tool }) => tool)));
  const languages = ECOSYSTEMS.flatMap((each) => (tools.has(each.tool) ? each.languages : []));
  return changed.filter((path) => {
    const language = otherLanguageOf(path);
    return language !== undefined && !languages.includes(language) && isTest(graph, path);
  });
}

/** What one command showed of one project's tests. */
export interface Judged {
  expected: Expected;
  command: string;
  /** `stopped` if the command failed, which is reported by itself. */
  verdict: Verdict | 'stopped';
  /** For each changed test, in order. */
  ofChanged: (Verdict | undefined)[];
}

export function judge(all: Expected[], run: EndedRun, command: string): Judged[] {
  const judged = all.map((expected): Judged => {
    const { project, tool, report, sources, tests, changed } = expected;
    const name = project.parts.find((part) => part.tool === tool)?.name ?? project.name;
    const { all: summed, of } = report.read(run, { name, root: project.root, sources, tests });
    // The sum of a command for several projects does not tell whose tests passed.
    const isShared = summed === 'passed' && all.some((other) => other.project !== project);
    const byFile = isShared ? tests.map(of) : [];
    const verdict =
      byFile.length > 0 && !byFile.includes(undefined) ? verdictOfAll(byFile) : summed;
    const ofChanged = changed.map((path) => (verdict === 'passed' ? of(path) : verdict));
    return { expected, command, verdict, ofChanged };
  });
  // Of two tools for one language, a target starts only one.
  const isToldByOther = ({ tests }: Expected): boolean =>
    judged.some(
      ({ verdict, expected }) =>
        verdict !== 'unknown' && expected.tests.some((path) => tests.includes(path)),
    );
  return judged.filter(
    ({ verdict, expected }) => verdict !== 'unknown' || !isToldByOther(expected),
  );
}

/** A project may have a command for each feature or build tag, and a test needs to run under only one. */
export function partFindings(judged: Judged[]): Finding[] {
  const groups = groupBy(judged, ({ expected }) => `${expected.tool} ${expected.project.name}`);
  return [...groups.values()].flatMap((group): Finding[] => {
    const verdicts = group.flatMap(({ verdict }) => (verdict === 'stopped' ? [] : verdict));
    if (verdicts.length < group.length) return [];
    const verdict = verdictOfAll(verdicts);
    const { expected, command } = group.find((each) => each.verdict === verdict) ?? at(group, 0);
    const { project, tests, changed } = expected;
    if (tests.length === 0 && verdict === 'absent') return [];
    if (tests.length === 0 && verdict === 'unknown')
      return [{ kind: 'command', verdict: 'unreported', name: command }];
    const ofFiles = (verdict === 'passed' ? changed : []).flatMap((name, place): Finding[] => {
      const own = group.map(({ ofChanged }) => ofChanged[place]);
      const best = verdictOfAll(own);
      if (best === 'passed') return [];
      if (own.includes(undefined)) return [{ kind: 'file', verdict: 'unreported', name, command }];
      return [{ kind: 'file', verdict: best, name, command: at(group, own.indexOf(best)).command }];
    });
    return [{ kind: 'project', verdict, name: project.name, command }, ...ofFiles];
  });
}
