import {
  capped,
  count,
  partTests,
  printed,
  reasonTexts,
  suiteName,
  testRuns,
} from '@ctxgraph/documents';
import {
  entryText,
  isOtherLanguage,
  withDependents,
  type AssessedFile,
  type Graph,
} from '@ctxgraph/graph';
import { at, binaryAnywhere, shellLine } from '@ctxgraph/workspace';
import { Relations } from '../related/related';
import { Reach } from '../targets/reach';
import type { ByRecord } from '../tests/by-record';
import { testsFor } from '../tests/tests-for';

const SHOWN = { related: 5, users: 5, projects: 6, tests: 4 };

/** A few lines for an agent that has just edited a file; empty if there is nothing to say. */
export function editNote(graph: Graph, file: AssessedFile, record?: ByRecord): string {
  const { path, kind, risk, usedBy } = file;
  if (isOtherLanguage(path)) return projectNote(graph, file);
  if (kind === 'test' || kind === 'config' || (file.users.length === 0 && !file.entry)) return '';
  const target = { name: path, paths: [path] };
  const relations = new Relations(graph);
  const related = relations.related([target]).slice(0, SHOWN.related);
  const users = relations.ordered(
    target,
    file.users.filter((user) => graph.files.get(user)?.kind !== 'test'),
    (user) => user,
  );
  const found = testsFor(graph, new Reach(graph), target, { readsTests: false });
  const { tests, own } = record?.revise(target, found) ?? found;
  const first = (own.length > 0 ? own : tests).slice(0, SHOWN.tests);
  const [run] = testRuns(graph, first).runs;
  const suites = [
    ...new Set(file.tests.suites.map((id) => suiteName(at(graph.suites, id), file.project))),
  ];
  return [
    `${path} has risk ${risk.level}${risk.reasons.length > 0 ? ` (${reasonTexts(risk).join('; ')})` : ''}.`,
    file.entry && `It is an entry point: ${entryText(file.entry)}.`,
    related.length > 0 &&
      `Likely to change too: ${related.map((each) => `${each.path} (${each.reason})`).join(', ')}.`,
    users.length > 0 &&
      `It is used by ${count(users.length, 'file')}: ${capped(users, SHOWN.users)}.`,
    usedBy.length > 0 && `Other projects that use it: ${capped(usedBy, SHOWN.projects)}.`,
    own.length > 0 && `Its own tests: ${capped(own, SHOWN.tests)}.`,
    own.length === 0 &&
      tests.length > 0 &&
      `Tests that reach it indirectly, likeliest first: ${capped(tests, SHOWN.tests)}.`,
    run && `The command for the first of them: ${printed(run.start())}`,
    own.length === 0 && suites.length > 0 && `It may be covered by ${capped(suites, SHOWN.tests)}.`,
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
