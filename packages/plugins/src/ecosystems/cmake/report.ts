/** What `ctest` ran. It names tests and not files, so a file is known only by whether it was compiled. */

import { basename, join } from 'node:path';
import type { EndedRun, Results, TestedProject, TestReport } from '@ctxgraph/model';
import { exists, foldersUp, joinPath, nameOf } from '@ctxgraph/workspace';
import { verdictOfCases, writtenBelow, type Case } from '../shared/reports';

export default {
  holdsTests: (path) => /\.(c|cc|cpp|cxx|cu)$/.test(path),
  // Without a framework, a test is a program.
  isUnmarkedTest: (path, files) =>
    /^test|test\.\w+$/.test(nameOf(path)) && /\bmain\s*\(/.test(files.read(path)),
  read,
} satisfies TestReport;

function read(run: EndedRun, { sources }: TestedProject): Results {
  const { output, files } = run;
  const cases = [
    ...output.matchAll(
      /Test +#\d+: (.*?) \.*(?: *|\*\*\*)(Passed|Skipped|Not Run \(Disabled\)|[A-Z].*?) +[\d.]+ sec/g,
    ),
  ].map(([, name = '', word = '']): Case => ({
    name,
    status: word === 'Passed' ? 'passed' : /Skipped|Disabled/.test(word) ? 'skipped' : 'failed',
  }));
  const summed = /^100% tests passed.* out of [1-9]/m.test(output)
    ? 'passed'
    : /No tests were found|No test configuration file found/.test(output)
      ? 'absent'
      : 'unknown';
  return {
    all: cases.length > 0 ? verdictOfCases(cases) : summed,
    of(path) {
      const name = nameOf(path);
      const objects = objectsOf(run);
      const isLeftOut =
        objects.length > 0 &&
        !objects.some((object) => object === name || object.startsWith('unity_')) &&
        !sources.some((other) => files.read(other).includes(`${name}"`));
      if (isLeftOut) return 'absent';
      const namesakes = cases.filter((each) => each.name === name.replace(/\.\w+$/, ''));
      return namesakes.length > 0 ? verdictOfCases(namesakes) : undefined;
    },
  };
}

/** The names of the sources that the build has objects of, as Make and Ninja name those. */
function objectsOf({ args, files }: EndedRun): string[] {
  const tested = args.includes('--test-dir') ? args[args.indexOf('--test-dir') + 1] : undefined;
  const build = (tested === undefined ? [] : [...foldersUp(joinPath('.', tested))]).find((folder) =>
    exists(join(files.root, folder, 'CMakeCache.txt')),
  );
  return (build === undefined ? [] : writtenBelow(join(files.root, build))).flatMap(
    (path) => /^(.+\.c\w*)\.o(bj)?$/.exec(basename(path))?.[1] ?? [],
  );
}
