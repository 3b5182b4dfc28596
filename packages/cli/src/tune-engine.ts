/**
 * A run ends before V8's optimising compiler pays for itself, and that compiler takes the core
 * that our second parser needs. So go straight to the baseline compiler and stay there. Only the
 * command does this: the API and the Nx plugin live in someone else's process.
 */
export function tuneEngine(): void {
  // `import` would load all of the module's lazy parts.
  const v8 = process.getBuiltinModule('node:v8');
  v8.setFlagsFromString('--no-opt');
  v8.setFlagsFromString('--always-sparkplug');
  // Most of what survives one collection lives to the end, so a larger nursery is only more memory to map.
  v8.setFlagsFromString('--semi-space-growth-factor=1');
}
