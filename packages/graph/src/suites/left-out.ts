/** Suites for the tests that every script passes over, since each names other paths. */

import { isInside, memo, relativePath } from '@ctxgraph/workspace';
import { kindOf } from '../projects/kind-of';
import type { Launch } from './launches';
import type { StatedSuite } from './stated-suite';

/**
 * Under `vitest run src/other`, the runner takes `src/a.test.ts` once it is started by itself.
 * @param scripted the launches of the first suites, in their order.
 */
export function leftOutSuites(
  scripted: Launch[],
  suites: StatedSuite[],
  suiteOf: (launch: Launch) => StatedSuite,
  codeBelow: (root: string) => string[],
): StatedSuite[] {
  const narrowed = scripted.flatMap((launch, index) => {
    const suite = suites[index];
    const direct = suite?.start.direct;
    // A path that is not in the workspace may be where those very tests are compiled to.
    return direct?.paths.length && !suite?.namesMissingPath ? { launch, args: direct.args } : [];
  });
  if (narrowed.length === 0) return [];
  const taken = new Set(suites.flatMap(({ parts }) => parts.flatMap((part) => part.taken)));
  const tests = new Map<string, boolean>();
  const isTest = (path: string): boolean => memo(tests, path, () => kindOf(path, false) === 'test');
  const owners = new Set(suites.map(({ folder }) => folder));

  return narrowed.flatMap(({ launch: { target, ...launch }, args }) => {
    const inner = [...owners].filter(
      (folder) => folder !== launch.folder && isInside(launch.folder, folder),
    );
    const isLeft = (path: string): boolean =>
      !taken.has(path) && isTest(path) && !inner.some((folder) => isInside(folder, path));
    // Paths filter what some runners find by themselves, and are all that others know of.
    return [false, true].flatMap((isNamed) => {
      const left = codeBelow(launch.folder).filter(isLeft);
      if (left.length === 0) return [];
      const paths = isNamed ? left.map((path) => relativePath(launch.cwd, path)) : [];
      const suite = suiteOf({ ...launch, args: [...paths, ...args], isUsual: false });
      const parts = suite.parts.map((part) => ({
        ...part,
        taken: part.taken.filter(isLeft),
        perhaps: [],
        inSource: [],
      }));
      for (const path of parts.flatMap((part) => part.taken)) taken.add(path);
      return { ...suite, parts, excluded: [], leftOutBy: target };
    });
  });
}
