/** The rules of modification risk. `docs/risk.md` states them; keep the two in step. */

import { memo } from '@ctxgraph/workspace';
import type { Risk, RiskLevel } from '../model';

/** Other projects and source files. */
export interface Spread {
  projects: number;
  files: number;
}

export const HIGH = { users: { projects: 3, files: 20 }, reach: { projects: 50 } };
export const MEDIUM = { reach: { projects: 1, files: 10 } };

export interface Exposure {
  /** Who uses it directly, and runs it. */
  users: Spread;
  /** Who depends on it over any number of steps, if only for types. */
  reach: Spread;
  /** How many other projects run it, over any number of steps. */
  projectsRunning: number;
  published: boolean;
  untested: boolean;
  inCycle: boolean;
  /** What loads it beside the projects, if anything does: a phrase such as `entry point`. */
  loaded: string | undefined;
  /** Why users may be hidden from us, if they may. */
  hidden: string | undefined;
}

/** Thousands of files share a few dozen. */
const RISKS = new Map<string, Risk>();

export function riskOf(exposure: Exposure): Risk {
  const level = levelOf(exposure);
  const { published, untested, inCycle, loaded, hidden } = exposure;
  const reasons = [
    spreadReason(exposure),
    published && 'published',
    loaded,
    untested && 'no test reaches it',
    inCycle && 'in a runtime cycle',
    level === 'unknown' && hidden,
  ];
  return memo(RISKS, level + reasons.join(), () => ({
    level,
    reasons: reasons.filter((reason) => typeof reason === 'string'),
  }));
}

function levelOf({
  users,
  reach,
  projectsRunning,
  published,
  untested,
  inCycle,
  loaded,
  hidden,
}: Exposure): RiskLevel {
  const isWide =
    users.projects >= HIGH.users.projects ||
    users.files >= HIGH.users.files ||
    projectsRunning >= HIGH.reach.projects;
  const isOffered = users.projects > 0 || published;
  if (isWide || (isOffered && untested) || (users.projects > 0 && inCycle)) return 'high';
  const isShared = reach.projects >= MEDIUM.reach.projects || reach.files >= MEDIUM.reach.files;
  if (isShared || published || inCycle || loaded !== undefined) return 'medium';
  return hidden === undefined ? 'low' : 'unknown';
}

/** Names the threshold that is passed, not the count: an import far away must not change it. */
function spreadReason({
  users,
  reach,
  projectsRunning,
  hidden,
  published,
  loaded,
}: Exposure): string | undefined {
  if (users.projects >= HIGH.users.projects) return `used by ${HIGH.users.projects}+ projects`;
  if (users.files >= HIGH.users.files) return `used by ${HIGH.users.files}+ files`;
  if (projectsRunning >= HIGH.reach.projects) return `reaches ${HIGH.reach.projects}+ projects`;
  const others = reach.projects;
  if (others > 0)
    return `reaches ${others > 1 ? 'other projects' : 'another project'}${projectsRunning > 0 ? '' : ' through types only'}`;
  if (reach.files >= MEDIUM.reach.files) return `reaches ${MEDIUM.reach.files}+ files`;
  return hidden === undefined && loaded === undefined && !published
    ? 'no other project uses it'
    : undefined;
}

const WORST_FIRST: RiskLevel[] = ['high', 'medium', 'unknown', 'low'];

export function compareLevels(a: RiskLevel, b: RiskLevel): number {
  return WORST_FIRST.indexOf(a) - WORST_FIRST.indexOf(b);
}
