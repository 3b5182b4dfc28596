/**
 * Suits V8 to a run of a second or two. Only the command does this: the API and the Nx plugin live
 * in someone else's process. Node's own modules load slower afterwards, so call it late.
 */
export function tuneEngine(): void {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  // V8 complains of a flag that it has dropped, so each version gets those that were measured on it.
  for (const flag of FLAGS[process.versions.node.split('.')[0] ?? ''] ?? [])
    setFlagsFromString(flag);
}

const FLAGS: Record<string, string[]> = {
  20: [
    // The optimising compiler takes the core that our second parser needs, and pays only in the hottest code.
    '--always-sparkplug',
    '--no-turbo-inlining',
    '--interrupt-budget=1000000',
    // What survives one collection mostly lives to the end, so a larger nursery is only more memory to map.
    '--semi-space-growth-factor=1',
  ],
};
