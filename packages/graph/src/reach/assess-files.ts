/** The users, tests and risk of linked files, each worked out when it is first asked for. */

import type { File, Module, Project, Risk, RiskReason } from '@ctxgraph/model';
import { at, closure, NOTHING, once, onceEach } from '@ctxgraph/workspace';
import type { Linked } from '../link/link';
import type { Assessor } from '../link/linked-file';
import { countUsers, directUsers, otherProjects } from './count-users';
import type { Doubts } from './doubts';
import { inLoadCycle } from './file-cycles';
import { isUnimported, type HiddenUsers } from './hidden-users';
import { ownTests } from './own-tests';
import { possibleReach } from './possible-reach';
import { ProjectSets } from './project-sets';
import { riskOf, scaleFor } from './risk';
import { testReach } from './test-reach';
import { useGraphs } from './use-graph';

/** Its risk goes by a file's own users; `assess` corrects that where those are not the whole truth. */
export function fileAssessor(
  graph: Linked,
  modules: Map<string, Module>,
  doubts: Doubts,
  hidden: HiddenUsers,
  {
    isExample,
    hasStatedLink,
  }: { isExample: (file: File) => boolean; hasStatedLink: (path: string) => boolean },
): Assessor {
  const { files: byPath, projects, suites } = graph;
  const files: File[] = [...byPath.values()];
  const sets = new ProjectSets(projects.map(({ name }) => name));
  const graphs = useGraphs(files, graph);
  const users = directUsers(graphs.withTypes);
  const possible = possibleReach(graphs.runtime, suites, projects, doubts);
  const own = once(() =>
    ownTests(graphs.runtime, modules, suites, possible, users, offeredFiles(projects)),
  );
  const tests = testReach(graphs, sets, possible, own);
  const inCycle = inLoadCycle(graph);
  const tested = once(
    () => new Set(files.filter((_, id) => tests(id).isPossible).map(({ project }) => project)),
  );
  const published = offeredFiles(projects.filter((project) => project.published));
  const examples = new Set(files.filter(isExample));
  // Within an example, its own files are users like any other.
  const counts = (file: File, user: File): boolean =>
    !examples.has(user) || (examples.has(file) && user.project === file.project);
  const counted = countUsers(files, graph.names, users, directUsers(graphs.runtime), counts);
  const scale = scaleFor(
    counted.filter((_, id) => at(files, id).kind === 'source' && !examples.has(at(files, id))),
  );
  // The tests that such a link names may run all that the file leads to.
  const linked = closure(
    [...files.keys()].filter((id) => hasStatedLink(at(files, id).path)),
    (node) => at(graphs.runtime.edges, node),
  );

  const usersOf = (id: number): File[] => users[id] ?? NOTHING;
  const isUntested = (id: number): boolean => {
    const file = at(files, id);
    if (file.kind !== 'source' || !file.runnable || tests(id).isPossible || linked.has(id))
      return false;
    // Whatever loads a file that nothing imports may be code that a test runs.
    const isMystery =
      isUnimported(hidden.ofFile(file, usersOf(id))) &&
      !file.entry &&
      !published.has(file.path) &&
      tested().has(file.project);
    return !isMystery;
  };
  const riskAt = (id: number): Risk => {
    const [file, direct] = [at(files, id), usersOf(id)];
    const real = direct.filter((user) => counts(file, user));
    const outside: RiskReason[] = [];
    if (published.has(file.path) && !examples.has(file)) outside.push({ kind: 'published' });
    if (file.entry) outside.push({ kind: 'entry-point' });
    else if (file.project !== null && real.some(isOutside)) outside.push({ kind: 'used-outside' });
    if (linked.has(id) && hasStatedLink(file.path)) outside.push({ kind: 'stated-link' });
    const facts: RiskReason[] = [];
    if (real.length < direct.length)
      facts.push({ kind: 'examples', files: direct.length - real.length });
    if (isUntested(id)) facts.push({ kind: 'untested' });
    if (inCycle[id]) facts.push({ kind: 'in-cycle' });

    const doubt = hidden.ofFile(file, direct);
    return riskOf({ users: at(counted, id), outside, facts, hidden: doubt }, scale);
  };
  return {
    users: onceEach(files.length, (id) => usersOf(id).map(({ path }) => path)),
    usedBy: onceEach(files.length, (id) => otherProjects(at(files, id), usersOf(id))),
    isExample: (id) => examples.has(at(files, id)),
    tests,
    untested: isUntested,
    risk: onceEach(files.length, riskAt),
  };
}

/** A root config or script, which binds the whole workspace. */
export function isOutside({ project, kind }: File): boolean {
  return project === null && kind !== 'test' && kind !== 'support';
}

/** The entries of some projects, and the files that their exports come from or through. */
function offeredFiles(projects: Project[]): Set<string> {
  const paths = new Set<string>();
  for (const entry of projects.flatMap(({ entries }) => entries)) {
    paths.add(entry.file);
    for (const { file } of entry.exports) paths.add(file);
    for (const barrel of entry.barrels) paths.add(barrel);
  }
  return paths;
}
