/** The rules of modification risk. `docs/risk-and-tests.md` states them; keep the two in step. */

import type { Risk, RiskLevel } from '../model';

export const THRESHOLDS = {
  wide: { projects: 3, files: 100 },
  some: { projects: 1, files: 10 },
};

export interface Exposure {
  /** Other projects that a change reaches. */
  projects: number;
  /** Source files that a change reaches. Zero when a whole project is judged. */
  files: number;
  published: boolean;
  untested: boolean;
  inCycle: boolean;
  /** Why users may be hidden from us, if they may. */
  hidden: string | undefined;
}

export function riskOf(exposure: Exposure): Risk {
  const level = levelOf(exposure);
  const { published, untested, inCycle, hidden } = exposure;
  const reasons = [
    reachReason(exposure),
    published && 'published',
    untested && 'no test reaches it',
    inCycle && 'in a runtime cycle',
    level === 'unknown' && hidden,
  ];
  return { level, reasons: reasons.filter((reason) => typeof reason === 'string') };
}

function levelOf({ projects, files, published, untested, inCycle, hidden }: Exposure): RiskLevel {
  const { wide, some } = THRESHOLDS;
  const isShared = projects >= some.projects || published;
  if (projects >= wide.projects || files >= wide.files) return 'high';
  if (isShared && (untested || inCycle)) return 'high';
  if (isShared || files >= some.files || inCycle) return 'medium';
  return hidden === undefined ? 'low' : 'unknown';
}

/** Names the threshold that is passed, not the count: an import far away must not change it. */
function reachReason({ projects, files, hidden }: Exposure): string | undefined {
  const { wide, some } = THRESHOLDS;
  if (projects >= wide.projects) return `reaches ${wide.projects}+ other projects`;
  if (files >= wide.files) return `reaches ${wide.files}+ files`;
  if (projects > 0)
    return projects === 1 ? 'reaches 1 other project' : `reaches ${projects} other projects`;
  if (files >= some.files) return `reaches ${some.files}+ files`;
  return hidden === undefined ? 'no other project uses it' : undefined;
}
