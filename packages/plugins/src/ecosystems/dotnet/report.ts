/** What `dotnet test` ran, under VSTest or Microsoft.Testing.Platform. Only the first names classes. */

import type { EndedRun, Results, TestReport } from '@ctxgraph/model';
import { reportsIn, sumOf, verdictOfCounts, type Case } from '../shared/reports';
import { holdsTestClass, verdictOfClasses } from '../shared/test-classes';

/** One line for an assembly or for the whole run, or a heading with a count on each line below it. */
const SUMMARY =
  /^.*\w+! +- +Failed: .*|^Test summary: .*|^(?:Test run summary: |Total tests: ).*(?:\n(?:[ \t].*)?$)*/gm;
const NONE = /No test is available|No test matches|Zero tests ran/;

export default {
  holdsTests: holdsTestClass,
  // MSBuild takes variables as properties. As options, the newer platform would refuse them.
  ask: ({ scratch, byFile }) => ({
    env: {
      DOTNET_CLI_UI_LANGUAGE: 'en',
      ...(byFile && { VSTestLogger: 'trx', VSTestResultsDirectory: scratch }),
    },
  }),
  foundNothing: (code, output) => code === 8 && output.includes('Test run summary: '),
  read,
} satisfies TestReport;

function read({ output, scratch, files }: EndedRun): Results {
  const summaries = (output.match(SUMMARY) ?? []).map((text) => ({
    passed: sumOf(text, /\b(?:passed|succeeded): +(\d+)/gi),
    failed: sumOf(text, /\bfailed: +(\d+)/gi),
    skipped: sumOf(text, /\bskipped: +(\d+)/gi),
  }));
  // Through MSBuild the newer platform prints no counts, but it succeeds only if a test passed.
  const uncounted = /Tests succeeded: '/.test(output)
    ? 'passed'
    : NONE.test(output)
      ? 'absent'
      : 'unknown';
  const cases = reportsIn(scratch, '.trx').flatMap(trxCases);
  return {
    all: summaries.length > 0 ? verdictOfCounts(summaries) : uncounted,
    of: (path) => (cases.length > 0 ? verdictOfClasses(cases, path, files) : undefined),
  };
}

function trxCases(xml: string): Case[] {
  const classes = new Map(
    [...xml.matchAll(/<UnitTest [^]*?\bid="([^"]+)"[^]*?\bclassName="([^",]+)/g)].map(
      ([, id, name]) => [id, name],
    ),
  );
  return [
    ...xml.matchAll(/<UnitTestResult [^]*?\btestId="([^"]+)"[^]*?\boutcome="(\w+)"/g),
  ].flatMap(([, id, outcome]): Case[] => {
    const name = classes.get(id);
    const status = outcome === 'Passed' ? 'passed' : outcome === 'Failed' ? 'failed' : 'skipped';
    return name === undefined ? [] : [{ name, status }];
  });
}
