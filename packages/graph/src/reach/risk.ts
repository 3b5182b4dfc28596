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
  /** Who uses it directly. */
  users: Spread;
  /** Who depends on it over any number of steps. */
  reach: Spread;
  published: boolean;
  untested: boolean;
  inCycle: boolean;
  /** Why users may be hidden from us, if they may. */
  hidden: string | undefined;
}

/** Thousands of files share a few dozen. */
const RISKS = new Map<string, Risk>();

export function riskOf(exposure: Exposure): Risk {
  const level = levelOf(exposure);
  const { published, untested, inCycle, hidden } = exposure;
  const reasons = [
    spreadReason(exposure),
    published && 'published',
    untested && 'no test reaches it',
    inCycle && 'in a runtime cycle',
    level === 'unknown' && hidden,
  ];
  return memo(RISKS, level + reasons.join(), () => ({
    level,
    reasons: reasons.filter((reason) => typeof reason === 'string'),
  }));
}

function levelOf({ users, reach, published, untested, inCycle, hidden }: Exposure): RiskLevel {
  const isShared = reach.projects >= MEDIUM.reach.projects || published;
  const isWide =
    users.projects >= HIGH.users.projects ||
    users.files >= HIGH.users.files ||
    reach.projects >= HIGH.reach.projects;
  if (isWide || (isShared && untested) || (users.projects > 0 && inCycle)) return 'high';
  if (isShared || reach.files >= MEDIUM.reach.files || inCycle) return 'medium';
  return hidden === undefined ? 'low' : 'unknown';
}

/** Names the threshold that is passed, not the count: an import far away must not change it. */
function spreadReason({ users, reach, hidden, published }: Exposure): string | undefined {
  if (users.projects >= HIGH.users.projects) return `used by ${HIGH.users.projects}+ projects`;
  if (users.files >= HIGH.users.files) return `used by ${HIGH.users.files}+ files`;
  if (reach.projects >= HIGH.reach.projects) return `reaches ${HIGH.reach.projects}+ projects`;
  if (reach.projects > 1) return 'reaches other projects';
  if (reach.projects === 1) return 'reaches another project';
  if (reach.files >= MEDIUM.reach.files) return `reaches ${MEDIUM.reach.files}+ files`;
  return hidden === undefined && !published ? 'no other project uses it' : undefined;
}
