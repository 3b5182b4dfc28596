/** Findings that a repository has accepted for now. It is committed, so its format must last. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  asArray,
  asObject,
  compareText,
  groupBy,
  InputError,
  leavesWorkspace,
  nameOf,
  parseJsonObject,
  readText,
  realPathOf,
  toWorkspacePath,
  writeAtomically,
} from '@ctxgraph/workspace';
import type { Finding } from './reading/finding';

export const BASELINE = 'ctx.baseline.json';

/** One entry per finding and no line numbers, so that moved text is still known and a copy is new. */
export function baselineText(findings: Finding[]): string {
  const entries = findings
    .filter(canBeAccepted)
    .map(({ file, rule, subject }) => ({ file, rule, subject }))
    .sort((a, b) => compareText(keyOf(a), keyOf(b)));
  return `${JSON.stringify({ version: 1, findings: entries }, null, 2)}\n`;
}

export function writeBaseline(root: string, findings: Finding[]): void {
  const real = realPathOf(join(root, BASELINE));
  const path = toWorkspacePath(root, real);
  // A link may share one baseline between workspaces, but must not lead us to replace another file.
  if (leavesWorkspace(path) || (path !== BASELINE && !nameOf(path).includes('baseline')))
    throw new InputError(`${BASELINE} is a link to ${path}, which is left alone. Remove the link.`);
  writeAtomically(real, baselineText(findings));
}

export function withoutAccepted(root: string, findings: Finding[]): Finding[] {
  if (!existsSync(join(root, BASELINE))) return findings;
  const json = parseJsonObject(BASELINE, readText(join(root, BASELINE)));
  if (json.version !== 1 || !Array.isArray(json.findings)) {
    throw new InputError(
      `${BASELINE} is not a baseline that this ctx can read. Upgrade ctx, or write it anew with --write-baseline.`,
    );
  }
  const accepted = asArray(json.findings).map((entry) => keyOf(asObject(entry)));
  return withoutKnown(findings, accepted, (finding) =>
    canBeAccepted(finding) ? keyOf(finding) : '',
  );
}

/** Each known key takes one finding away, so that a copy of an old fault is new. */
export function withoutKnown(
  findings: Finding[],
  known: string[],
  key: (finding: Finding) => string,
): Finding[] {
  const left = groupBy(known, (each) => each);
  return findings.filter((finding) => left.get(key(finding))?.pop() === undefined);
}

/** These mean that the check itself could not do its job. */
export function canBeAccepted({ rule }: Finding): boolean {
  return rule !== 'stale' && rule !== 'unreadable' && rule !== 'bad-config';
}

function keyOf({
  file,
  rule,
  subject,
}: Partial<Record<'file' | 'rule' | 'subject', unknown>>): string {
  return JSON.stringify([file, rule, subject]);
}
