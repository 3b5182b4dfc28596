/** What a file's line says of its tests. */

import { isCode, withoutScriptEnding, type AssessedFile } from '@ctxgraph/graph';
import { at, got, groupBy, isInside, pathWithin } from '@ctxgraph/workspace';
import { suiteName } from '../invocations/suite-lines';
import { code, some } from '../markdown/markdown';
import type { Context } from './context';

/** A phrase that would stand on this many lines, and on half of those without a test, is said once. */
const REPEATS = 6;

export interface TestPhrases {
  of: (file: AssessedFile) => string | undefined;
  /** What holds for the lines that say nothing of tests. */
  shared: string | undefined;
}

export function testPhrases(context: Context, root: string, files: AssessedFile[]): TestPhrases {
  const uncertain = files.filter(
    ({ tests, untested }) =>
      (!tests.reached || (tests.isBehindMocks && !tests.isMocked)) &&
      !untested &&
      tests.suites.length > 0,
  );
  const [suites, group = []] =
    [...groupBy(uncertain, (file) => suitesOf(context, file))].sort(
      ([, a], [, b]) => b.length - a.length,
    )[0] ?? [];
  const isShared = group.length >= REPEATS && 2 * group.length >= uncertain.length;
  // Silence has to mean one thing, so it is broken for the code that the phrase does not hold for.
  const runs = ({ runnable, entry }: AssessedFile): boolean => runnable || entry !== undefined;

  return {
    shared: isShared
      ? `Where a line says nothing of tests, none runs it by imports, and it may be covered by ${String(suites)}.`
      : undefined,
    of(file) {
      const known = knownTests(context, root, file);
      if (known !== undefined || !runs(file)) return known;
      if (file.tests.suites.length === 0) return isShared ? 'No test is known.' : undefined;
      const own = suitesOf(context, file);
      return isShared && own === suites ? undefined : `May be covered by ${own}.`;
    },
  };
}

function knownTests(context: Context, root: string, file: AssessedFile): string | undefined {
  if (file.hasTests && file.kind === 'source' && file.suite === undefined) return 'Holds tests.';
  const { own, isMocked, isBehindMocks, projects, reached, suites } = file.tests;
  const test = own.find((each) => !isOfSplitOffPart(context, each, file));
  if (test !== undefined) {
    const isHere = isInside(root, test) && context.graph.files.get(test)?.project === file.project;
    return `Test: ${code(isHere || root === '.' ? pathWithin(root, test) : test)}.`;
  }
  if (isMocked) return 'Its nearest tests mock it.';
  if (!reached) return file.untested ? 'No test reaches it.' : undefined;
  if (isBehindMocks) return suites.length > 0 ? undefined : 'Tests mock the way to it.';
  if (file.runnable && file.users.some((path) => isDirectTest(context, path, file)))
    return 'Tests of other code use it.';
  // A test that loads a file may never call it, and a lazy import on the way may spare even that.
  const dependents = context.graph.projects.get(file.project ?? '')?.dependents ?? [];
  const closest = [
    projects.filter((name) => file.usedBy.includes(name)),
    projects.filter((name) => dependents.some(({ project }) => project === name)),
  ].find(({ length }) => length > 0);
  const [other] = projects.includes(file.project ?? '') ? [] : context.ranked(closest ?? projects);
  return `At most indirectly tested${other === undefined ? '' : `, from ${code(other)}`}.`;
}

/** `form.test.ts` may test only `form.utils.ts`, which was split off `form.tsx`. */
function isOfSplitOffPart(
  { graph }: Context,
  test: string,
  { path, users }: AssessedFile,
): boolean {
  if (users.includes(test)) return false;
  const start = `${withoutScriptEnding(path)}.`;
  const parts = got(graph.files, test).imports.filter(
    ({ file }) => file !== path && file.startsWith(start) && isCode(file),
  );
  return (
    parts.length > 0 &&
    !parts.some(({ file }) => users.includes(file)) &&
    !got(graph.files, test).imports.some(({ file }) => file === path)
  );
}

function isDirectTest({ graph }: Context, path: string, file: AssessedFile): boolean {
  const { kind, uses, mocks } = got(graph.files, path);
  return (
    kind === 'test' &&
    uses.some((use) => use.file === file.path && !use.typeOnly) &&
    !mocks.some((mock) => mock.file === file.path)
  );
}

function suitesOf({ graph }: Context, { tests, project }: AssessedFile): string {
  return some(
    [...new Set(tests.suites.map((id) => suiteName(at(graph.suites, id), project ?? '')))],
    2,
  );
}
