import { distance } from 'fastest-levenshtein';

/** A sentence, with a leading space, that offers the closest known name; empty if none is close. */
export function didYouMean(given: string, known: Iterable<string>): string {
  const wanted = given.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(wanted.length > 4 ? 2 : 1, wanted.length / 3) + 1;
  for (const name of known) {
    const lower = name.toLowerCase();
    // People often leave out a scope or the folders.
    const apart = Math.min(
      distance(wanted, lower),
      distance(wanted, lower.split('/').slice(-wanted.split('/').length).join('/')),
    );
    if (apart < bestDistance) [best, bestDistance] = [name, apart];
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}
