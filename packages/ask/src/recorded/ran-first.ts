/** Puts the tests that ran the changed code first. */

import type { Target } from '../targets/targets';
import type { Found } from '../tests/tests-for';
import type { EditedFunctions } from './edits';
import { functionsRun, usesWhole, type Footprint, type TestRecord } from './test-record';

/** Whether a test ran one of the edited functions, or where those are not known, any function of the files. */
export function ranCode(footprint: Footprint, paths: string[], edited?: EditedFunctions): boolean {
  const isEdited = (id: string): boolean =>
    !edited?.functions.length || edited.functions.some((each) => each.id === id);
  return paths.some(
    (path) => usesWhole(footprint, path) || functionsRun(footprint, path).some(isEdited),
  );
}

export function ranFirst(
  record: TestRecord,
  { paths, project, place }: Target,
  found: Found,
  edited?: EditedFunctions,
): Found {
  if (project || place !== undefined) return found;
  const ran = new Set(
    found.tests.filter((test) => {
      const footprint = record.get(test);
      return footprint && ranCode(footprint, paths, edited);
    }),
  );
  if (ran.size === 0) return found;
  // An own test that the record lacks is likely new, and written for this change.
  const own = found.own
    .filter((test) => ran.has(test) || !record.get(test)?.isWhole)
    .sort((a, b) => Number(ran.has(b)) - Number(ran.has(a)));
  const tests = [...new Set([...own, ...ran, ...found.own, ...found.tests])];
  // The own tests are those that the list starts with.
  const end = tests.findIndex((test) => !found.own.includes(test));
  return { ...found, tests, own: end < 0 ? tests : tests.slice(0, end) };
}
