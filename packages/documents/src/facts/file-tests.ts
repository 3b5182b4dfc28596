/** The most telling thing that is known of a file's tests. */

import { isCode, isTypeTest, withoutScriptEnding, type AssessedFile } from '@ctxgraph/graph';
import { got } from '@ctxgraph/workspace';
import type { Context } from './context';

export type KnownTests =
  /** `own-types`: the file has code to run, and its test only checks the types. */
  | { kind: 'own' | 'own-types'; path: string; isInProject: boolean }
  /** `from` is the closest project whose tests reach it, if those of its own do not. */
  | { kind: 'indirect'; from: string | undefined }
  | { kind: 'inside' | 'mocked' | 'none' | 'behind-mocks' | 'of-other-code' };

export function knownTests(context: Context, file: AssessedFile): KnownTests | undefined {
  const { graph } = context;
  if (file.hasTests && file.kind === 'source' && file.suite === undefined)
    return { kind: 'inside' };
  const { own, isMocked, isBehindMocks, projects, reached, suites } = file.tests;
  const path = own.find((test) => !isOfSplitOffPart(context, test, file));
  if (path !== undefined)
    return {
      kind: file.runnable && isTypeTest(path) ? 'own-types' : 'own',
      path,
      isInProject: graph.files.get(path)?.project === file.project,
    };
  if (isMocked) return { kind: 'mocked' };
  if (!reached) return file.untested ? { kind: 'none' } : undefined;
  if (isBehindMocks) return suites.length > 0 ? undefined : { kind: 'behind-mocks' };
  if (file.runnable && file.users.some((user) => isDirectTest(context, user, file)))
    return { kind: 'of-other-code' };
  // A test that loads a file may never call it, and a lazy import on the way may spare even that.
  const from = projects.includes(file.project ?? '') ? undefined : closestTester(context, file);
  return { kind: 'indirect', from };
}

/** Whether only a suite that does not import the file may cover it. */
export function isLeftToSuites({ tests, untested }: AssessedFile): boolean {
  const isRun = tests.reached && (!tests.isBehindMocks || tests.isMocked);
  return !isRun && !untested && tests.suites.length > 0;
}

/** Of the projects whose tests reach a file: one that uses it, else one that uses its project, else any. */
function closestTester(
  context: Context,
  { project, tests, usedBy }: AssessedFile,
): string | undefined {
  const dependents = context.graph.projects.get(project ?? '')?.dependents ?? [];
  const closest = [
    tests.projects.filter((name) => usedBy.includes(name)),
    dependents.map((edge) => edge.project).filter((name) => tests.projects.includes(name)),
  ].find(({ length }) => length > 0);
  return context.ranked(closest ?? tests.projects)[0];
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
  const user = got(graph.files, path);
  return (
    user.kind === 'test' &&
    user.uses.some((use) => use.file === file.path && !use.typeOnly) &&
    !user.mocks.some((mock) => mock.file === file.path)
  );
}
