/** What a source file of another language is, by its path within its project. */

import type { FileKind } from './file';

const NAMED_TEST =
  /_test\.(go|py|dart|rb|exs)$|(^|\/)(test_[^/]*|tests)\.py$|_spec\.rb$|(^|\/)tests?\.rs$|(^|\/)tests\/([^/]+|[^/]+\/main)\.rs$/;
const TEST_FOLDER =
  /(^|\/)([tT]ests?|specs?|test_driver|integration_test|src\/(\w+Test|test)\w*)\//;
/** Below this, folders are the names of packages. */
const MAIN_FOLDER = /(^|\/)src\/\w*[mM]ain\//;

/** @param declaresTests whether it holds a test case. */
export function otherKind(path: string, declaresTests: boolean): FileKind {
  if (/^(build\.rs|setup\.py|noxfile\.py)$/.test(path)) return 'config';
  if (MAIN_FOLDER.test(path)) return 'source';
  // Gradle compiles these for the tests of others, and runs none of them.
  if (/(^|\/)src\/testFixtures\//.test(path)) return 'support';
  // A package may offer a `test_base.py` to the tests of others.
  if (/^src\/.*\.py$/.test(path) && NAMED_TEST.test(path) && !declaresTests) return 'source';
  if (NAMED_TEST.test(path)) return 'test';
  // Go has no tests but those by name, and Rust keeps unit tests in the source.
  if (path.endsWith('.go')) return 'source';
  if (TEST_FOLDER.test(path))
    return declaresTests || /(Tests?|Spec|IT)\.\w+$/.test(path) ? 'test' : 'support';
  if (/^(benches|examples?)\/|(^|\/)conftest\.py$/.test(path)) return 'support';
  return declaresTests && !/\.(rs|py)$/.test(path) ? 'test' : 'source';
}
