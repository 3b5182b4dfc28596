/** What `dart test` or `flutter test` ran: by the last line, and for single files by the JSON report. */

import { join } from 'node:path';
import type { EndedRun, Results, TestedProject, TestReport } from '@ctxgraph/model';
import { asObject, asString, parseJson, pathWithin } from '@ctxgraph/workspace';
import {
  captures,
  reportsIn,
  sumOf,
  verdictOfCases,
  verdictOfCounts,
  type Case,
} from '../shared/reports';

const NONE = /No tests (ran|were found|match)/;

export default {
  holdsTests: (path, files) => /\bmain\(/.test(files.read(path)),
  ask: ({ args, scratch, byFile }) =>
    byFile && args.length > 0
      ? { args: [`--file-reporter=json:${join(scratch, 'dart.json')}`] }
      : {},
  foundNothing: (code, output) => code === 79 && NONE.test(output),
  read,
} satisfies TestReport;

function read({ output, scratch }: EndedRun, { root }: TestedProject): Results {
  const summaries = [
    ...captures(output, /^[\d:]+ (\+\d+[ ~\d-]*): (?:All (?:other )?tests|Some tests)/gm).map(
      (line) => ({
        passed: sumOf(line, /\+(\d+)/g),
        failed: sumOf(line, /-(\d+)/g),
        skipped: sumOf(line, /~(\d+)/g),
      }),
    ),
    // The reporter that is the default on GitHub Actions.
    ...captures(output, /(\d+ tests? passed.*)\.$/gm).map((line) => ({
      passed: sumOf(line, /(\d+) tests? passed/g),
      failed: sumOf(line, /(\d+) failed/g),
      skipped: sumOf(line, /(\d+) skipped/g),
    })),
  ];
  const cases = reportsIn(scratch, 'dart.json').flatMap(casesIn);
  const summed =
    summaries.length === 0 && NONE.test(output) ? 'absent' : verdictOfCounts(summaries);
  return {
    all: cases.length > 0 ? verdictOfCases(cases) : summed,
    of(path) {
      const local = pathWithin(root, path);
      if (cases.length > 0)
        return verdictOfCases(cases.filter(({ name }) => `/${name}`.endsWith(`/${local}`)));
      // Unless it is told otherwise, the tool takes only these.
      return /^test\/.*_test\.dart$/.test(local) ? undefined : 'unknown';
    },
  };
}

/** Each case is named by its file. Loading a file, and `setUpAll`, are hidden tests. */
function casesIn(report: string): Case[] {
  const [paths, suites] = [new Map<unknown, string | undefined>(), new Map<unknown, unknown>()];
  return (report.match(/^\{.*\}$/gm) ?? []).flatMap((line): Case[] => {
    const event = asObject(parseJson('dart.json', line));
    const [suite, test] = [asObject(event.suite), asObject(event.test)];
    if (event.type === 'suite') paths.set(suite.id, asString(suite.path)?.replaceAll('\\', '/'));
    if (event.type === 'testStart') suites.set(test.id, test.suiteID);
    const name = paths.get(suites.get(event.testID));
    if (event.type !== 'testDone' || event.hidden === true || name === undefined) return [];
    const status =
      event.result !== 'success' ? 'failed' : event.skipped === true ? 'skipped' : 'passed';
    return [{ name, status }];
  });
}
