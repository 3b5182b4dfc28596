/** The rules of modification risk: how far an edit can ripple. `docs/risk.md` states them; keep the two in step. */

import type { HiddenCause, Risk, RiskLevel, RiskReason } from '../model';

export const HIGH = { projects: 3, weight: 10 };
export const MEDIUM = { files: 2 };
/** What a user in another project adds to the weight, where one in the same project adds 1. */
const FOREIGN_WEIGHT = 3;

/** Direct users. Examples and documentation sites are left out. */
export interface Users {
  files: number;
  /** How many of those files are in other projects. */
  foreignFiles: number;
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

export function riskOf(exposure: Exposure): Risk {
  const { users, outside, facts, hidden } = exposure;
  const { files, foreignFiles, projects } = users;
  const level = levelOf(exposure);
  const reasons: RiskReason[] = [];
  if (files + projects > 0) reasons.push({ kind: 'users', files, foreignFiles, projects });
  reasons.push(...outside, ...facts);
  if (level === 'unknown' && hidden !== undefined) reasons.push({ kind: 'hidden', cause: hidden });
  return { level, reasons };
}

function levelOf({ users, outside, hidden }: Exposure): RiskLevel {
  const weight = users.files - users.foreignFiles + FOREIGN_WEIGHT * users.foreignFiles;
  if (weight >= HIGH.weight || users.projectsRunning >= HIGH.projects) return 'high';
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
