/** Changed packages in words. */

import { capped } from '@ctxgraph/documents';
import type { Difference, Versions } from '../lockfiles/change';
import type { ChangedPackage } from './changed-packages';

const SHOWN = { packages: 30, projects: 4, files: 5 };

type Quote = (name: string) => string;

/** As in `zod 3.0.0 → 3.1.0`, or `next 15.0.0, through postcss 8.4.0 → 8.5.0`. */
export function differenceText(
  { through, change, ...versions }: Difference,
  quote: Quote = (name) => name,
): string {
  const step = ({ name, before, after }: Versions): string => {
    if (before === null) return `${quote(name)} ${quote(String(after))} (added)`;
    if (after === null) return `${quote(name)} ${quote(before)} (removed)`;
    if (before !== after) return `${quote(name)} ${quote(before)} → ${quote(after)}`;
    return `${quote(name)} ${quote(after)} (${change === 'patch' ? 'its patch' : 'its source or contents'} changed)`;
  };
  return through
    ? `${quote(versions.name)} ${quote(String(versions.after))}, through ${step(through)}`
    : step(versions);
}

export function dependencyLines(packages: ChangedPackage[], quote: Quote): string[] {
  const lines = packages.map((changed) => {
    const { projects, files } = changed;
    const where = projects.length > 0 ? `, in ${capped(projects, SHOWN.projects, quote)}` : '';
    const users =
      files.length > 0 ? `Imported by ${capped(files, SHOWN.files, quote)}` : 'No file imports it';
    return `${differenceText(changed, quote)}${where}. ${users}.`;
  });
  return lines.length > SHOWN.packages
    ? [
        ...lines.slice(0, SHOWN.packages),
        `${lines.length - SHOWN.packages} more, which --json lists`,
      ]
    : lines;
}
