/** Adds tests and risk to linked files. */

import type { AssessedFile, File, Module, Project, RiskReason } from '@ctxgraph/model';
import { at, closure, got, NOTHING } from '@ctxgraph/workspace';
import type { Linked } from '../link/link';
import { countUsers, directUsers, otherProjects } from './count-users';
import type { Doubts } from './doubts';
import { inLoadCycle } from './file-cycles';
import { isUnimported, type HiddenUsers } from './hidden-users';
import { ownTests } from './own-tests';
import { possibleReach } from './possible-reach';
import { ProjectSets } from './project-sets';
import { compareLevels, riskOf, scaleFor } from './risk';
import { testReach } from './test-reach';
import { useGraphs } from './use-graph';

export function assessFiles(
  graph: Linked,
  modules: Map<string, Module>,
  doubts: Doubts,
  hidden: HiddenUsers,
  {
    isExample,
    hasStatedLink,
  }: { isExample: (file: File) => boolean; hasStatedLink: (path: string) => boolean },
): AssessedFile[] {
  const { files: byPath, projects, suites } = graph;
  const files = [...byPath.values()];
  const sets = new ProjectSets(projects.map(({ name }) => name));
  const graphs = useGraphs(files, graph);
  const users = directUsers(graphs.withTypes);
  const possible = possibleReach(graphs.runtime, suites, projects, doubts);
  const own = ownTests(graphs.runtime, modules, suites, possible, offeredFiles(projects));
  const tests = testReach(graphs, sets, possible, own);
  const inCycle = inLoadCycle(graph);
  const tested = new Set(
    files.filter((_, id) => at(tests, id).isPossible).map(({ project }) => project),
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

    const real = direct.filter((user) => counts(file, user));
    const outside: RiskReason[] = [];
    if (published.has(file.path) && !examples.has(file)) outside.push({ kind: 'published' });
    if (file.entry) outside.push({ kind: 'entry-point' });
    else if (file.project !== null && real.some(isOutside)) outside.push({ kind: 'used-outside' });
    if (linked.has(id) && hasStatedLink(file.path)) outside.push({ kind: 'stated-link' });
    const facts: RiskReason[] = [];
    if (real.length < direct.length)
      facts.push({ kind: 'examples', files: direct.length - real.length });
    if (untested) facts.push({ kind: 'untested' });
    if (inCycle[id]) facts.push({ kind: 'in-cycle' });

    // Copying thousands of files would take longer than assessing them.
    return Object.assign(file, {
      risk: riskOf({ users: at(counted, id), outside, facts, hidden: doubt }, scale),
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
