/** Tells the user what a plan does, or would do. */

import { count, type Change, type Plan } from '@ctxgraph/documents';
import { printable } from '@ctxgraph/workspace';
import { EXIT, type ExitCode } from './exit-codes';
import { complain, say, warn } from './terminal';

const LISTED_CHANGES = 12;

export function actionOf({ before, after }: Change): 'created' | 'updated' | 'deleted' {
  if (!before) return 'created';
  return after ? 'updated' : 'deleted';
}

/** A dry run lists every file; a real one only if they are few. */
export function listChanges({ changes }: Plan, isDryRun: boolean): void {
  if (!isDryRun && changes.length > LISTED_CHANGES) return;
  for (const change of changes) {
    const action = actionOf(change);
    say(`${isDryRun ? `would ${action.slice(0, -1)}` : action} ${printable(change.path)}`);
  }
}

/** `3 created, 1 updated, 8 unchanged`. */
export function tally({ changes, current, refusals }: Plan, isDryRun: boolean): string {
  const parts = (['created', 'updated', 'deleted'] as const).map((action): [number, string] => [
    changes.filter((change) => actionOf(change) === action).length,
    isDryRun ? `to ${action.slice(0, -1)}` : action,
  ]);
  parts.push([current, 'unchanged'], [refusals.length, 'left alone']);
  const said = parts.filter(([number]) => number > 0).map((part) => part.join(' '));
  return said.join(', ') || count(0, 'change');
}

export function reportProblems({
  warnings,
  refusals,
}: Pick<Plan, 'warnings' | 'refusals'>): ExitCode {
  warn(warnings);
  for (const refusal of refusals) complain(`error: ${refusal} The file was left alone.`);
  return refusals.length > 0 ? EXIT.attention : EXIT.fine;
}
