/**
 * The patterns of `CODEOWNERS`. They are matched piece by piece: as a regular expression, a line
 * with many stars would take time that doubles with each.
 */

const ANY_FOLDERS = '**';

/** @returns a test of paths from the top of the repository. */
export function ownerPattern(glob: string): (path: string) => boolean {
  const isAnchored = glob.slice(0, -1).includes('/');
  const names = glob.split('/').filter(Boolean);
  // A folder takes all below it, but `docs/*` only the files directly there.
  const end =
    glob.endsWith('/') || names.at(-1) === ANY_FOLDERS
      ? ['*', ANY_FOLDERS]
      : glob.endsWith('/*')
        ? []
        : [ANY_FOLDERS];
  const pattern = [...(isAnchored ? [] : [ANY_FOLDERS]), ...names, ...end];
  return (path) => matches(pattern, path.split('/'), ANY_FOLDERS, matchesName);
}

function matchesName(pattern: string, name: string): boolean {
  if (!/[*?\\]/.test(pattern)) return pattern === name;
  return matches(
    pattern.match(/\\?[^]/gu) ?? [],
    Array.from(name),
    '*',
    (token, character) => token === '?' || token.replace(/^\\/, '') === character,
  );
}

/** Only the last star is ever given more, so this takes at most pattern times items steps. */
function matches(
  pattern: string[],
  items: string[],
  star: string,
  fits: (token: string, item: string) => boolean,
): boolean {
  let [inPattern, inItems] = [0, 0];
  let retry: { inPattern: number; inItems: number } | undefined;
  for (let item = items[0]; item !== undefined; item = items[inItems]) {
    const token = pattern[inPattern];
    if (token === star) retry = { inPattern: ++inPattern, inItems };
    else if (token !== undefined && fits(token, item))
      [inPattern, inItems] = [inPattern + 1, inItems + 1];
    else if (retry) [inPattern, inItems] = [retry.inPattern, ++retry.inItems];
    else return false;
  }
  return pattern.slice(inPattern).every((token) => token === star);
}
