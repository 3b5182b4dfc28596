import { distance } from 'fastest-levenshtein';

/** A sentence, with a leading space, that offers the closest known name; empty if none is close. */
export function didYouMean(given: string, known: Iterable<string>): string {
  const wanted = given.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(wanted.length > 4 ? 2 : 1, wanted.length / 3) + 1;
  for (const name of known) {
    const lower = name.toLowerCase();
    // People often leave out a scope or the folders, but a whole name that is as close comes first.
    const apart = Math.min(
      slips(wanted, lower),
      slips(wanted, lower.split('/').slice(-wanted.split('/').length).join('/')) + 0.1,
    );
    if (apart < bestDistance) [best, bestDistance] = [name, apart];
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}

/** Two letters in the wrong order are one slip of the fingers. */
function slips(a: string, b: string): number {
  const edits = distance(a, b);
  const letters = (text: string): string => text.split('').sort().join('');
  return edits === 2 && letters(a) === letters(b) ? 1 : edits;
}
