/** The parser is native code, which an answer from the cache never needs. */
export function loadOutline(): Promise<typeof import('./outline')> {
  return import('./outline');
}

export function loadFunctionBodies(): Promise<typeof import('./function-bodies')> {
  return import('./function-bodies');
}
