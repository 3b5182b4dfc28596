/**
 * The patterns of `CODEOWNERS`. They are matched piece by piece: as a regular expression, a line
 * with many stars would take time that doubles with each.
 */

const ANY_FOLDERS = '**';
const WILDCARD = /[*?[\\]/;

/** @returns a test of paths from the top of the repository, by GitHub's rules. */
export function githubPattern(glob: string): (path: string) => boolean {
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
  return pathTest(pattern);
}

/** GitLab anchors only at a leading slash, and takes a folder only with a trailing one. */
export function gitlabPattern(glob: string): (path: string) => boolean {
  const names = glob.split('/').filter(Boolean);
  const end = glob.endsWith('/') ? [ANY_FOLDERS, '*'] : names.splice(-1);
  const pattern = [
    ...(glob.startsWith('/') ? [] : [ANY_FOLDERS]),
    ...names,
    // As in Ruby's `fnmatch`, two stars cross folders only if a slash follows them.
    ...(end.join() === ANY_FOLDERS ? ['*'] : end),
  ];
  return pathTest(pattern);
}

/** Each of thousands of reached files is held against every rule, and most lack one of its plain names. */
function pathTest(pattern: string[]): (path: string) => boolean {
  const plain = pattern.filter((name) => !WILDCARD.test(name));
  return (path) =>
    plain.every((name) => path.includes(name)) &&
    matches(pattern, path.split('/'), ANY_FOLDERS, matchesName);
}

function matchesName(pattern: string, name: string): boolean {
  if (!WILDCARD.test(pattern)) return pattern === name;
  const tokens = pattern.match(/\[[^\][]+\]|\\?[^]/gu) ?? [];
  return matches(tokens, Array.from(name), '*', matchesCharacter);
}

/** @param token a character, an escaped one, `?`, or a class such as `[a-c]` or `[!a]`. */
function matchesCharacter(token: string, character: string): boolean {
  const [, negation, members] = /^\[([!^]?)(.+)\]$/u.exec(token) ?? [];
  if (members === undefined) return token === '?' || token.replace(/^\\/, '') === character;
  const isMember = [...members.matchAll(/(.)(?:-(.))?/gu)].some(
    ([, first = '', last = first]) => first <= character && character <= last,
  );
  return isMember === (negation === '');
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
