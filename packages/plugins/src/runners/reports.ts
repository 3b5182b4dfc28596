/** The formats in which several runners report. */

import type { Outcome } from '@ctxgraph/model';
import { asArray, asObject, parseJsonObject } from '@ctxgraph/workspace';

/** Jest's JSON, which Vitest writes too. */
export function readJestReport(text: string): Outcome[] {
  return asArray(parseJsonObject('the report', text).testResults)
    .map(asObject)
    .map(({ name, status, assertionResults }) => {
      const statuses = asArray(assertionResults).map((result) => asObject(result).status);
      const hasPassed = statuses.includes('passed');
      const hasSkipped = statuses.some((each) => each === 'skipped' || each === 'pending');
      return {
        path: String(name),
        status: status === 'failed' ? 'failed' : hasPassed ? 'passed' : 'skipped',
        ...(hasPassed && hasSkipped && { hasSkipped }),
      };
    });
}

/** What our own reporters write: one outcome on each line. */
export function readOutcomeLines(text: string): Outcome[] {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line) as Outcome);
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** JUnit's XML, in which a case or the suite before it names the file. */
export function readJunit(text: string): Outcome[] {
  let path = '';
  const tags = text.matchAll(
    /<test(suite|case)\s((?:"[^"]*"|[^>"])*)>(?:(?<!\/>)\s*<(failure|error|skipped)\b)?/g,
  );
  return [...tags].flatMap(([, tag, attributes = '', inner]): Outcome[] => {
    path =
      /\bfile="([^"]*)"/
        .exec(attributes)?.[1]
        ?.replace(/&(\w+);/g, (whole, name: string) => ENTITIES[name] ?? whole) ?? path;
    if (tag === 'suite') return [];
    return [
      { path, status: inner === undefined ? 'passed' : inner === 'skipped' ? 'skipped' : 'failed' },
    ];
  });
}
