/** Adds tests and risk to linked files. */

import { at, got, sortedUnique } from '@ctxgraph/workspace';
import type { Linked } from '../link/link';
import type { AssessedFile, File, Project } from '../model';
import { changeReach } from './change-reach';
import type { Doubts } from './doubts';
import { fileCycles } from './file-cycles';
import { isUnimported, type HiddenUsers } from './hidden-users';
import { possibleReach } from './possible-reach';
import { ProjectSets, union } from './project-sets';
import { compareLevels, MEDIUM, riskOf } from './risk';
import { testReach } from './test-reach';
import { directUsers, gather, useGraphs } from './use-graph';

export function assessFiles(
  { files: byPath, projects, suites }: Linked,
  doubts: Doubts,
  hidden: HiddenUsers,
): AssessedFile[] {
  const files = [...byPath.values()];
  const sets = new ProjectSets(projects.map(({ name }) => name));
  const graphs = useGraphs(files);
  const reach = changeReach(graphs.withTypes, sets, MEDIUM.reach.files);
  const users = directUsers(graphs.withTypes);
  const runners = directUsers(graphs.runtime);
  const running = gather(graphs.runtime, ({ project }) => sets.of(project), union);
  const possible = possibleReach(graphs.runtime, suites, doubts);
  const tests = testReach(graphs, sets, possible);
  const inCycle = new Set(fileCycles(byPath).flat());
  const tested = new Set(
    files.filter((_, id) => at(tests, id).isPossible).map(({ project }) => project),
  );
  const published = publishedFiles(projects);
  // A test named after a file is about it, even where it loads it by other means than an import.
  const subjects = new Set(
    files.flatMap(({ path, kind }) =>
      kind === 'test' ? path.replace(/\.(test|spec)\.\w+$/, '') : [],
    ),
  );

  const assessed = files.map((file, id) => {
    const spread = at(reach, id);
    const direct = users[id] ?? [];
    const others = direct.filter(({ project }) => project !== file.project && project !== null);
    const usedBy =
      others.length === 0 ? [] : sortedUnique(others.flatMap(({ project }) => project ?? []));
    const reached = at(tests, id);
    // Whatever loads a file that nothing imports may be code that a test runs.
    const doubt = hidden.ofFile(file, direct);
    const isMystery =
      isUnimported(doubt) && !file.entry && !published.has(file.path) && tested.has(file.project);
    const untested =
      file.kind === 'source' &&
      file.runnable &&
      !isMystery &&
      !reached.isPossible &&
      !subjects.has(file.path.replace(/\.\w+$/, ''));
    const wrapped = file.entry && direct.filter(({ wrappers }) => wrappers.includes(file.path));
    const run = wrapped ? wrapped.concat(runners[id] ?? []) : (runners[id] ?? []);
    const risk = riskOf({
      users: {
        projects:
          others.length === 0
            ? 0
            : new Set(
                run.flatMap(({ project }) => (project === file.project ? [] : (project ?? []))),
              ).size,
        files: run.filter(({ kind }) => kind === 'source').length,
      },
      reach: spread,
      projectsRunning:
        spread.projects === 0
          ? 0
          : sets.names(running(id) ?? 0n).length - Number(file.project !== null),
      published: published.has(file.path),
      untested,
      inCycle: inCycle.has(file.path),
      loaded: file.entry
        ? 'entry point'
        : file.project !== null && direct.some(isOutside)
          ? OUTSIDE
          : undefined,
      hidden: doubt,
    });
    // Copying thousands of files would take longer than assessing them.
    return Object.assign(file, {
      risk,
      tests: reached,
      untested,
      users: direct.map(({ path }) => path),
      usedBy,
      projectsReached: spread.projects,
    });
  });
  // A change to a schema is one to all the code that is made from it.
  for (const file of assessed.filter(({ isGeneratorSource }) => isGeneratorSource)) {
    const levels = file.users.map((path) => (got(byPath, path) as AssessedFile).risk.level);
    const level = at([file.risk.level, ...levels].sort(compareLevels), 0);
    file.risk = {
      level,
      reasons: [
        'code is generated from it',
        ...file.risk.reasons.filter((reason) => level === 'low' || !reason.startsWith('no other')),
      ],
    };
  }
  return assessed;
}

export const OUTSIDE = 'used outside every project';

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

/** Whether a file gives no reason to think that its project is tested. */
export function isBeyondTests({ kind, tests }: AssessedFile): boolean {
  return kind !== 'source' || !tests.isPossible;
}
