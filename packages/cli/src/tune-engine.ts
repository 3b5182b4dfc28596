import { setFlagsFromString } from 'node:v8';

/** A flag of V8 as we set it, and as Node starts with it. */
type Setting = [tuned: string, usual: string];

/** How to ask each version's V8 for only the hottest code. It complains of a flag that it lacks. */
const HOT_ONLY: Record<string, Setting> = {
  20: ['--interrupt-budget=1000000', '--interrupt-budget=67584'],
  22: ['--invocation-count-for-turbofan=50000', '--invocation-count-for-turbofan=3000'],
  24: ['--invocation-count-for-turbofan=50000', '--invocation-count-for-turbofan=10000'],
};

const hotOnly = HOT_ONLY[process.versions.node.split('.')[0] ?? ''];
/** The heap may otherwise grow to four times what is alive. */
const SMALL_HEAP: Setting = ['--heap-growing-percent=30', '--heap-growing-percent=0'];
const MANY_FILES = 25_000;

let isServer = false;
const changed = new Map<string, string>();

/**
 * Suits V8 to a run of a second or two. Only the command does this: the API and the Nx plugin live
 * in someone else's process. Node's own modules load slower afterwards, so call it late.
 */
export function tuneEngine(files: number): void {
  if (hotOnly === undefined || isServer) return;
  // The optimising compiler takes the core that our second parser needs, and seldom has time to pay.
  set(['--always-sparkplug', '--no-always-sparkplug']);
  set(['--no-turbo-inlining', '--turbo-inlining']);
  set(hotOnly);
  // What survives one collection mostly lives to the end, so a larger nursery is only more to map.
  set(['--semi-space-growth-factor=1', '--semi-space-growth-factor=2']);
  if (files > MANY_FILES) set(SMALL_HEAP);
}

/** A server lives long enough for optimised code to pay. Each new graph makes the last one garbage, so its heap is kept small. */
export function tuneForServer(): void {
  if (hotOnly === undefined || isServer) return;
  isServer = true;
  restoreEngine();
  set(SMALL_HEAP);
}

/** V8 stamps cached code with its flags, and takes it back only under the same. */
export function restoreEngine(): void {
  for (const usual of changed.values()) setFlagsFromString(usual);
  changed.clear();
}

function set([tuned, usual]: Setting): void {
  if (!changed.has(tuned)) setFlagsFromString(tuned);
  changed.set(tuned, usual);
}
