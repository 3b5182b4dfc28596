/** The rules of modification risk: how far an edit can ripple. `docs/risk.md` states them; keep the two in step. */

import type { HiddenCause, Risk, RiskLevel, RiskReason } from '@ctxgraph/model';

export const HIGH = { projects: 3, weight: 10, files: 3 };
export const MEDIUM = { files: 2 };
/** What a user in another project adds to the weight, beside the names that it takes. */
const FOREIGN_WEIGHT = 2;
/** In a workspace of at least so many source files, no larger share of them is `high`. */
const CROWDED = { files: 200, share: 0.25 };

/** Direct users. Examples and documentation sites are left out. */
export interface Users {
  files: number;
  /** How many of those files are in other projects. */
  foreignFiles: number;
  /** The names that those files take, summed over them. A file that takes none by name counts one. */
  names: number;
  /** The other projects that use it. */
  projects: number;
  /** How many of those projects take more than types. */
  projectsRunning: number;
}

export interface Exposure {
  users: Users;
  /** What uses it from outside the graph, such as its being published or an entry point. */
  outside: RiskReason[];
  /** What is worth knowing, and decides no level. */
  facts: RiskReason[];
  /** Why users may be hidden from us, if they may. */
  hidden: HiddenCause | undefined;
}

/** @param scale see {@link scaleFor}. */
export function riskOf(exposure: Exposure, scale = 1): Risk {
  const { users, outside, facts, hidden } = exposure;
  const { files, foreignFiles, names, projects } = users;
  const level = levelOf(exposure, scale);
  const reasons: RiskReason[] = [];
  if (files + projects > 0) reasons.push({ kind: 'users', files, foreignFiles, names, projects });
  reasons.push(...outside, ...facts);
  if (level === 'unknown' && hidden !== undefined) reasons.push({ kind: 'hidden', cause: hidden });
  return { level, reasons };
}

/**
 * By how much the thresholds of `high` are multiplied. In a tightly knit library nearly half of the
 * files pass the usual ones, and the level would no longer single anything out.
 */
export function scaleFor(sources: Users[]): number {
  let scale = 1;
  const isCrowded = (): boolean =>
    sources.filter((users) => isHigh(users, scale)).length > CROWDED.share * sources.length;
  while (sources.length >= CROWDED.files && isCrowded()) scale *= 2;
  return scale;
}

function isHigh({ files, foreignFiles, names, projectsRunning }: Users, scale: number): boolean {
  return (
    projectsRunning >= scale * HIGH.projects ||
    (files >= HIGH.files && names + FOREIGN_WEIGHT * foreignFiles >= scale * HIGH.weight)
  );
}

function levelOf({ users, outside, hidden }: Exposure, scale: number): RiskLevel {
  if (isHigh(users, scale)) return 'high';
  if (users.projects > 0 || users.files >= MEDIUM.files || outside.length > 0) return 'medium';
  return hidden === undefined ? 'low' : 'unknown';
}

const WORST_FIRST: RiskLevel[] = ['high', 'medium', 'unknown', 'low'];

export function compareLevels(a: RiskLevel, b: RiskLevel): number {
  return WORST_FIRST.indexOf(a) - WORST_FIRST.indexOf(b);
}

export function isHiddenBy({ reasons }: Risk, cause: HiddenCause): boolean {
  return reasons.some((reason) => reason.kind === 'hidden' && reason.cause === cause);
}
