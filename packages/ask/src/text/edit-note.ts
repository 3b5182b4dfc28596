import { capped, count, printed, testCommands } from '@ctxgraph/documents';
import type { AssessedFile, Graph } from '@ctxgraph/graph';
import { selectTests } from '../select-tests';

const SHOWN = { users: 5, projects: 6, tests: 4 };

/** A few lines for an agent that has just edited a file; empty if there is nothing to say. */
export function editNote(graph: Graph, file: AssessedFile): string {
  const { path, kind, risk, usedBy } = file;
  if (kind === 'test' || kind === 'config' || file.users.length === 0) return '';
  const users = file.users.filter((user) => graph.files.get(user)?.kind !== 'test');
  const tests = selectTests(graph, [{ name: path, paths: [path] }]).answer.targets[0]?.tests ?? [];
  const [command] =
    tests.length > 0 ? testCommands(graph, tests.slice(0, SHOWN.tests), []).invocations : [];
  return [
    `${path} has risk ${risk.level}${risk.reasons.length > 0 ? ` (${risk.reasons.join('; ')})` : ''}.`,
    users.length > 0 &&
      `It is used by ${count(users.length, 'file')}: ${capped(users, SHOWN.users)}.`,
    usedBy.length > 0 && `Other projects that use it: ${capped(usedBy, SHOWN.projects)}.`,
    tests.length > 0 && `Tests that reach it, nearest first: ${capped(tests, SHOWN.tests)}.`,
    command && `The nearest run with: ${printed(command)}`,
  ]
    .filter(Boolean)
    .join('\n');
}
