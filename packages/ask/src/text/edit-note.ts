import { capped, count, partTests, printed, suiteName, testRuns } from '@ctxgraph/documents';
import {
  entryText,
  isOtherLanguage,
  withDependents,
  type AssessedFile,
  type Graph,
} from '@ctxgraph/graph';
import { at, binaryAnywhere, got, groupBy, shellLine } from '@ctxgraph/workspace';
import { Reach } from '../reach';
import { testsFor } from '../tests/tests-for';

const SHOWN = { users: 5, projects: 6, tests: 4 };

/** A few lines for an agent that has just edited a file; empty if there is nothing to say. */
export function editNote(graph: Graph, file: AssessedFile): string {
  const { path, kind, risk, usedBy } = file;
  if (isOtherLanguage(path)) return projectNote(graph, file);
  if (kind === 'test' || kind === 'config' || (file.users.length === 0 && !file.entry)) return '';
  // Those that only pass a whole namespace on come last.
  const isVague = (user: string): boolean => {
    const uses = got(graph.files, user).uses.filter((use) => use.file === path);
    return uses.length > 0 && uses.every(({ isPossible }) => isPossible);
  };
  const ordered = groupBy(
    file.users.filter((user) => graph.files.get(user)?.kind !== 'test'),
    isVague,
  );
  const users = [false, true].flatMap((key) => ordered.get(key) ?? []);
  const { tests } = testsFor(
    graph,
    new Reach(graph),
    { name: path, paths: [path] },
    { readsTests: false },
  );
  const [run] = testRuns(graph, tests.slice(0, SHOWN.tests)).runs;
  const suites = [
    ...new Set(file.tests.suites.map((id) => suiteName(at(graph.suites, id), file.project))),
  ];
  return [
    `${path} has risk ${risk.level}${risk.reasons.length > 0 ? ` (${risk.reasons.join('; ')})` : ''}.`,
    file.entry && `It is an entry point: ${entryText(file.entry)}.`,
    users.length > 0 &&
      `It is used by ${count(users.length, 'file')}: ${capped(users, SHOWN.users)}.`,
    usedBy.length > 0 && `Other projects that use it: ${capped(usedBy, SHOWN.projects)}.`,
    tests.length > 0 && `Tests that reach it, nearest first: ${capped(tests, SHOWN.tests)}.`,
    run && `The nearest run with: ${printed(run.start())}`,
    suites.length > 0 && `It may be covered by ${capped(suites, SHOWN.tests)}.`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** For a language whose imports are not followed. */
function projectNote(graph: Graph, { path, kind, project }: AssessedFile): string {
  const owner = graph.projects.get(project ?? '');
  if (!owner || kind === 'test') return '';
  const [, ...dependents] = withDependents(graph, [owner]);
  const [test] = partTests(graph.workspace, owner);
  return [
    `${path} has risk unknown (its language is not parsed). Its project ${owner.name} has risk ${owner.risk.level}.`,
    dependents.length > 0 &&
      `${count(dependents.length, 'project')} may be affected, nearest first: ${capped(
        dependents.map(({ name }) => name),
        SHOWN.projects,
      )}.`,
    test && `Its tests run with: ${printed(test)}`,
    dependents.length > 0 &&
      `For the dependents' tests: ${shellLine([...binaryAnywhere(graph.workspace, 'ctx'), 'tests', path])}`,
  ]
    .filter(Boolean)
    .join('\n');
}
