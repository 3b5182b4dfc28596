/** The parser is native code, which an answer from the cache never needs. */
export function loadOutline(): Promise<typeof import('./outline')> {
  return import('./outline');
}
