/** Whether a run passed, and the lines that say so. The last one names the outcome. */

import { capped, count } from '@ctxgraph/documents';
import type { Verdict } from '@ctxgraph/graph';
import { at, groupBy } from '@ctxgraph/workspace';

export interface Finding {
  kind: 'file' | 'project' | 'command';
  /** `unreported` neither passes nor fails a run: a script with no known test, or a file in a project that passed. */
  verdict: Verdict | 'unreported';
  name: string;
  /** What was to run the file or the project's tests, if anything was. */
  command?: string;
  /** Why a command could not be started. */
  cause?: string;
}

export interface VerdictOptions {
  allowSkipped?: boolean | undefined;
  failIfNone?: boolean | undefined;
}

const LABELS = {
  failed: 'failed',
  absent: 'did not run',
  unknown: 'not known to have run',
  skipped: 'skipped in full',
  unreported: 'not named in the report',
};

export function runVerdict(
  findings: Finding[],
  options: VerdictOptions,
): { isPassed: boolean; lines: string[] } {
  const groups = groupBy(findings, ({ kind, verdict, name, command }) =>
    [kind, verdict, command ?? (kind === 'command' ? name : '')].join(),
  );
  const [isPassed, last] = outcomeOf(findings, options);
  return { isPassed, lines: [...[...groups.values()].flatMap(linesOf), last] };
}

function linesOf(group: Finding[]): string[] {
  const { kind, verdict, name, command, cause } = at(group, 0);
  if (verdict === 'passed') return [];
  if (kind === 'command')
    return verdict === 'failed'
      ? [`failed: ${name}${cause === undefined ? '' : ` could not be started (${cause}).`}`]
      : [`"${name}" ended well, with no report of which tests ran.`];
  const names = capped([...new Set(group.map((each) => each.name))], 10);
  const head = `${LABELS[verdict]}: ${kind === 'project' ? 'the tests of ' : ''}${names}`;
  if (command === undefined) return [`${head}, for lack of a command.`];
  return verdict === 'unknown'
    ? [`${head}. "${command}" ended well, but gave no report of what it ran.`]
    : [`${head}, under "${command}".`];
}

function outcomeOf(
  findings: Finding[],
  { allowSkipped, failIfNone }: VerdictOptions,
): [isPassed: boolean, line: string] {
  const amount = (verdict: Verdict): string => {
    const counted = (kind: Finding['kind']): number =>
      new Set(
        findings
          .filter((each) => each.verdict === verdict && each.kind === kind)
          .map(({ name }) => name),
      ).size;
    const [files, projects] = [counted('file'), counted('project')];
    return [
      ...(files > 0 ? [count(files, 'test file')] : []),
      ...(projects > 0 ? [`the tests of ${count(projects, 'project')}`] : []),
    ].join(' and ');
  };
  const [passed, skipped, absent, unknown] = (
    ['passed', 'skipped', 'absent', 'unknown'] as const
  ).map(amount);
  if (findings.some(({ verdict }) => verdict === 'failed'))
    return [false, 'Not passed: a test or its command failed.'];
  if (absent) return [false, `Not passed: ${absent} did not run.`];
  if (unknown) return [false, `Not passed: no report shows that ${unknown} ran.`];
  if (skipped && !allowSkipped)
    return [
      false,
      `Not passed: nothing failed, but ${skipped} skipped in full. --allow-skipped accepts that.`,
    ];

  const allowed = skipped ? ` --allow-skipped accepts ${skipped} skipped in full.` : '';
  if (passed) return [true, `${passed.replace(/^t/, 'T')} ran and passed.${allowed}`];
  const isUnreported = findings.some(({ verdict }) => verdict === 'unreported');
  const none = `${isUnreported ? 'No test is known to have run' : 'No test ran'}, so none is known to pass.${allowed}`;
  return failIfNone
    ? [false, `${none} --fail-if-none makes that a failure.`]
    : [true, `${none} With --fail-if-none, that is a failure.`];
}
