/** Adds tests and risk to linked files. */

import { append, at, closure, got, NOTHING, sortedUnique } from '@ctxgraph/workspace';
import type { Linked } from '../link/link';
import type { AssessedFile, File, Project, RiskReason } from '../model';
import type { Module } from '../parse/module';
import type { Doubts } from './doubts';
import { fileCycles } from './file-cycles';
import { isUnimported, type HiddenUsers } from './hidden-users';
import { ownTests } from './own-tests';
import { possibleReach } from './possible-reach';
import { ProjectSets } from './project-sets';
import { compareLevels, riskOf, type Users } from './risk';
import { testReach } from './test-reach';
import { directUsers, useGraphs } from './use-graph';

export function assessFiles(
  { files: byPath, projects, suites }: Linked,
  modules: Map<string, Module>,
  doubts: Doubts,
  hidden: HiddenUsers,
  {
    isExample,
    hasStatedLink,
  }: { isExample: (file: File) => boolean; hasStatedLink: (path: string) => boolean },
): AssessedFile[] {
  const files = [...byPath.values()];
  const sets = new ProjectSets(projects.map(({ name }) => name));
  const graphs = useGraphs(files);
  const users = directUsers(graphs.withTypes);
  const runners = directUsers(graphs.runtime);
  const possible = possibleReach(graphs.runtime, suites, doubts);
  const own = ownTests(graphs.runtime, modules, suites, possible);
  const tests = testReach(graphs, sets, possible, own);
  const inCycle = new Set(fileCycles(byPath).flat());
  const tested = new Set(
    files.filter((_, id) => at(tests, id).isPossible).map(({ project }) => project),
  );
  const published = publishedFiles(projects);
  const examples = new Set(files.filter(isExample));
  const barrels = barrelsOver(files);
  // The tests that such a link names may run all that the file leads to.
  const linked = closure(
    [...files.keys()].filter((id) => hasStatedLink(at(files, id).path)),
    (node) => at(graphs.runtime.edges, node),
  );

  const assessed = files.map((file, id) => {
    const direct = users[id] ?? NOTHING;
    const reached = at(tests, id);
    const doubt = hidden.ofFile(file, direct);
    // Whatever loads a file that nothing imports may be code that a test runs.
    const isMystery =
      isUnimported(doubt) && !file.entry && !published.has(file.path) && tested.has(file.project);
    const untested =
      file.kind === 'source' &&
      file.runnable &&
      !isMystery &&
      !reached.isPossible &&
      !linked.has(id);

    // Within an example, its own files are users like any other.
    const counts = (user: File): boolean =>
      !examples.has(user) || (examples.has(file) && user.project === file.project);
    const counted = direct.filter(counts);
    const passing = (barrels.get(file.path) ?? NOTHING).filter(
      (barrel) => counts(barrel) && !direct.includes(barrel),
    );
    const wrapped = file.entry ? direct.filter(({ wrappers }) => wrappers.includes(file.path)) : [];
    const outside: RiskReason[] = [];
    if (published.has(file.path) && !examples.has(file)) outside.push({ kind: 'published' });
    if (file.entry) outside.push({ kind: 'entry-point' });
    else if (file.project !== null && counted.some(isOutside))
      outside.push({ kind: 'used-outside' });
    if (linked.has(id) && hasStatedLink(file.path)) outside.push({ kind: 'stated-link' });
    const facts: RiskReason[] = [];
    if (counted.length < direct.length)
      facts.push({ kind: 'examples', files: direct.length - counted.length });
    if (untested) facts.push({ kind: 'untested' });
    if (inCycle.has(file.path)) facts.push({ kind: 'in-cycle' });

    // Copying thousands of files would take longer than assessing them.
    return Object.assign(file, {
      risk: riskOf({
        users: countUsers(
          file,
          counted.concat(passing),
          wrapped.concat(runners[id] ?? []).filter(counts),
        ),
        outside,
        facts,
        hidden: doubt,
      }),
      tests: reached,
      untested,
      isExample: examples.has(file),
      users: direct.map(({ path }) => path),
      usedBy: otherProjects(file, direct),
    });
  });

  // A change to a schema is one to all the code that is made from it.
  for (const file of assessed.filter(({ isGeneratorSource }) => isGeneratorSource)) {
    const levels = file.users.map((path) => (got(byPath, path) as AssessedFile).risk.level);
    const level = at([file.risk.level, ...levels].sort(compareLevels), 0);
    file.risk = {
      level,
      reasons: [{ kind: 'generator-source' }, ...file.risk.reasons],
    };
  }
  return assessed;
}

/** For each file, those that re-export from it. They run none of it, but an edit to its exports reaches them. */
function barrelsOver(files: File[]): Map<string, File[]> {
  const barrels = new Map<string, File[]>();
  files.forEach((file) => {
    if (file.kind !== 'source' || file.inert) return;
    const passed = file.forwards.map((use) => use.file);
    for (const { file: path, names } of file.imports) if (names.includes('*')) passed.push(path);
    if (passed.length > 0) for (const path of new Set(passed)) append(barrels, path, file);
  });
  return barrels;
}

/** Tests count as files only for a helper of theirs, but a project counts also if only its tests use the file. */
function countUsers(file: File, users: File[], runners: File[]): Users {
  const dependent =
    file.kind === 'support'
      ? users
      : users.filter(({ kind }) => kind !== 'test' && kind !== 'support');
  const projects = otherProjects(file, users).length;
  return {
    files: dependent.length,
    foreignFiles: dependent.filter(({ project }) => project !== file.project).length,
    projects,
    projectsRunning: projects === 0 ? 0 : otherProjects(file, runners).length,
  };
}

function otherProjects(file: File, users: File[]): string[] {
  const others = users.filter(({ project }) => project !== file.project && project !== null);
  return others.length === 0
    ? NOTHING
    : sortedUnique(others.flatMap(({ project }) => project ?? []));
}

/** A root config or script, which binds the whole workspace. */
export function isOutside({ project, kind }: File): boolean {
  return project === null && kind !== 'test' && kind !== 'support';
}

/** The entries of published projects, and the files that their exports come from or through. */
function publishedFiles(projects: Project[]): Set<string> {
  const paths = new Set<string>();
  for (const entry of projects.flatMap(({ published, entries }) => (published ? entries : []))) {
    paths.add(entry.file);
    for (const { file } of entry.exports) paths.add(file);
    for (const barrel of entry.barrels) paths.add(barrel);
  }
  return paths;
}
