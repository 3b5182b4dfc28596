/** Words how selections compare with the truth. */

import { median } from '../bench/measure';

export interface Trial {
  place: string;
  /** The test files that hit the function's mark. */
  ran: string[];
  byGraph: string[];
  byRecord: string[];
}

const WORST = 5;

export function missedIn({ ran, byRecord }: Trial): string[] {
  return ran.filter((test) => !byRecord.includes(test));
}

export function widthLines(trials: Trial[]): string[] {
  const run = trials.filter(({ ran }) => ran.length > 0);
  const idle = trials.filter(({ ran }) => ran.length === 0);
  const misses = trials.flatMap((trial) =>
    missedIn(trial).map((test) => `  MISSED ${test} for ${trial.place}`),
  );
  const graphMisses = run.flatMap(({ ran, byGraph }) =>
    ran.filter((test) => !byGraph.includes(test)),
  );
  const excess = ({ ran, byRecord }: Trial): number => byRecord.length - ran.length;
  const ratio = (group: Trial[], key: 'byGraph' | 'byRecord'): string =>
    median(group.map((trial) => trial[key].length / trial.ran.length)).toFixed(2);
  return [
    `  Tests missed: ${misses.length} (by the graph alone: ${graphMisses.length})`,
    ...misses,
    `  ${run.length} functions that a test runs${counts(run)}`,
    ...(run.length > 0
      ? [`  Median of selected / ran: ${ratio(run, 'byRecord')} (graph ${ratio(run, 'byGraph')})`]
      : []),
    `  ${idle.length} functions that no test runs${counts(idle)}`,
    ...trials
      .filter((trial) => excess(trial) > 0)
      .sort((a, b) => excess(b) - excess(a))
      .slice(0, WORST)
      .map(
        ({ place, ran, byRecord, byGraph }) =>
          `  Wide: ${place}: ran ${ran.length}, recorded ${byRecord.length}, graph ${byGraph.length}`,
      ),
  ];
}

function counts(trials: Trial[]): string {
  if (trials.length === 0) return '';
  const count = (key: 'ran' | 'byGraph' | 'byRecord'): string => {
    const sizes = trials.map((trial) => trial[key].length);
    return `${median(sizes)} (${sizes.reduce((sum, size) => sum + size)})`;
  };
  return `, median (sum) of test files: ran ${count('ran')}, recorded ${count('byRecord')}, graph ${count('byGraph')}`;
}
