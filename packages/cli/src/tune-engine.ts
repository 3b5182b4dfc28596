import { setFlagsFromString } from 'node:v8';

/** How to ask each version's V8 for only the hottest code. It complains of a flag that it lacks. */
const HOT_ONLY: Record<string, string> = {
  20: '--interrupt-budget=1000000',
  22: '--invocation-count-for-turbofan=50000',
  24: '--invocation-count-for-turbofan=50000',
};

const MANY_FILES = 25_000;

/**
 * Suits V8 to a run of a second or two. Only the command does this: the API and the Nx plugin live
 * in someone else's process. Node's own modules load slower afterwards, so call it late.
 */
export function tuneEngine(files: number): void {
  const hotOnly = HOT_ONLY[process.versions.node.split('.')[0] ?? ''];
  if (hotOnly === undefined) return;
  // The optimising compiler takes the core that our second parser needs, and seldom has time to pay.
  for (const flag of ['--always-sparkplug', '--no-turbo-inlining', hotOnly])
    setFlagsFromString(flag);
  // What survives one collection mostly lives to the end, so a larger nursery is only more to map.
  setFlagsFromString('--semi-space-growth-factor=1');
  // The heap may otherwise grow to four times what is alive.
  if (files > MANY_FILES) setFlagsFromString('--heap-growing-percent=30');
}
