/** What pytest, unittest or Django ran, whichever tool manages the environment. */

import { join } from 'node:path';
import type {
  EndedRun,
  LineFilter,
  Results,
  Status,
  TestedProject,
  TestReport,
} from '@ctxgraph/model';
import { folderOf, foldersUp, groupBy, pathWithin, shellLine, stemOf } from '@ctxgraph/workspace';
import { junitCases } from '../shared/junit-cases';
import {
  captures,
  reportsIn,
  sumOf,
  verdictOfCases,
  verdictOfCounts,
  type Case,
} from '../shared/reports';

const TEST_FUNCTION = /^[ \t]*(?:async )?def (test\w*)/gm;
/** The start of a test under `unittest -v`, such as `test_sum (tests.test_cart.Cart.test_sum)`. */
const HEAD = /^\w[\w.]* \((?:unittest\.loader\.ModuleSkipped\.)?([\w.]+)\)(?= \.\.\. |$)/gm;

export default {
  holdsTests: (path, files) => captures(files.read(path), TEST_FUNCTION).length > 0,
  ask({ args, scratch, byFile }) {
    const newFilter =
      (): LineFilter =>
      (line = '') =>
        /^\w+ \([\w.]+\)\s*$| \.\.\. ok\s*$/.test(line) ? '' : line;
    if (args.includes('unittest')) return { args: ['-v'], newFilter };
    // At this verbosity Django also lists its migrations.
    if (args.includes('manage.py')) return byFile ? { args: ['-v', '2'], newFilter } : {};
    // A variable gets through scripts and Nx targets.
    const option = shellLine([`--junitxml=${join(scratch, 'pytest.xml')}`]);
    return { env: { PYTEST_ADDOPTS: `${process.env.PYTEST_ADDOPTS ?? ''} ${option}`.trim() } };
  },
  foundNothing: (code, output) =>
    code === 5 && (summariesIn(output).length > 0 || /^NO TESTS RAN/m.test(output)),
  read,
} satisfies TestReport;

function read({ output, scratch, files }: EndedRun, { sources, tests }: TestedProject): Results {
  const reports = reportsIn(scratch, 'pytest.xml');
  const cases = [...reports.flatMap(junitCases), ...unittestCases(output)];
  const listed = reports.length > 0 ? cases : [...cases, ...progressCases(output)];
  const summaries = summariesIn(output);
  const byFile = groupBy(listed, fileFinder(tests));
  const isListed = reports.length > 0 || listed.length > 0;
  const reported = summaries.reduce((sum, { passed, skipped }) => sum + passed + skipped, 0);
  const summed = verdictOfCounts(summaries);
  return {
    all: isListed && summed !== 'failed' ? verdictOfCases(listed) : summed,
    of(path) {
      // The tests of a mixin are reported under the files that import it.
      const imported = new RegExp(
        `^(from|import) .*\\b${stemOf(path).replace(/\W/g, '.')}\\b`,
        'm',
      );
      const isMixin = (): boolean =>
        !/^test_|^tests$|_test$/.test(stemOf(path)) &&
        sources.some((other) => imported.test(files.read(other)));
      if (!byFile.has(path) && isMixin()) return undefined;
      if (isListed) return verdictOfCases(byFile.get(path) ?? []);
      // With a count alone, only one that is too low shows that something was left out.
      const declared = tests.flatMap((test) => captures(files.read(test), TEST_FUNCTION));
      return reported < declared.length ? 'unknown' : undefined;
    },
  };
}

function summariesIn(output: string): Record<Status, number>[] {
  const pytest = captures(
    output,
    /^=* ?((?:no tests ran|\d+ [a-z]+(?: [a-z]+)?)(?:, \d+ [a-z ]+?)*) in [\d.]+ ?s(?:econds)?(?: \(.*\))? ?=*$/gm,
  ).map((line) => ({
    passed: sumOf(line, /(\d+) (?:x?passed|xfailed)/g),
    failed: sumOf(line, /(\d+) (?:failed|error)/g),
    skipped: sumOf(line, /(\d+) skipped/g),
  }));
  const unittest = [...output.matchAll(/^Ran (\d+) tests? in .*\s*(.*)/gm)].map(
    ([, ran, end = '']) => {
      const skipped = sumOf(end, /skipped=(\d+)/g);
      return { passed: Number(ran) - skipped, failed: Number(end.startsWith('FAILED')), skipped };
    },
  );
  return [...pytest, ...unittest];
}

/** Failures are left to the summary. */
function unittestCases(output: string): Case[] {
  const [, ...parts] = output.split(HEAD);
  return parts.flatMap((name, place): Case[] =>
    place % 2 === 0
      ? [
          {
            name,
            status: /(^|\.\.\. )skipped ['"]/m.test(parts[place + 1] ?? '') ? 'skipped' : 'passed',
          },
        ]
      : [],
  );
}

/** pytest's line for each file, where a script or a container kept the report from us. */
function progressCases(output: string): Case[] {
  return [
    ...output.matchAll(/^(\S+)\.py(?:::.* (PASSED|SKIPPED|X[A-Z]+)\b| ([.sxX]+)(?: |$))/gm),
  ].map(([, path = '', word, marks]) => ({
    name: path.replaceAll('/', '.'),
    status: /^(SKIPPED|s+)$/.test(word ?? marks ?? '') ? 'skipped' : 'passed',
  }));
}

/** A case is named by its module, counted from a folder that we do not know. The topmost file that fits has it. */
function fileFinder(tests: string[]): (each: Case) => string | undefined {
  const byModule = new Map<string, string>();
  for (const path of tests.toSorted((a, b) => b.split('/').length - a.split('/').length))
    for (const folder of foldersUp(folderOf(path)))
      byModule.set(
        pathWithin(folder, path)
          .replace(/(\/__init__)?\.py$/, '')
          .replaceAll('/', '.'),
        path,
      );
  return ({ name }) => {
    const words = name.split('.');
    return words.map((_, end) => byModule.get(words.slice(0, end + 1).join('.'))).findLast(Boolean);
  };
}
