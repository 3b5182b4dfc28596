/** Fast searches of a file's text. Each reader asks first whether its words are there at all. */

/** The characters that code is mostly made of, the commonest first. */
const COMMON = " etornsaiplc,udm.:'()fhgy=;xvbwk";
/** V8 looks for a text up to this long by its first character, with the processor's vector instructions. */
const SHORT = 6;

const pieces = new Map<string, string>();

/** The same as `text.includes(word)`, and several times as fast where the word is long and absent. */
export function holds(text: string, word: string): boolean {
  let piece = pieces.get(word);
  if (piece === undefined) pieces.set(word, (piece = rarestPieceOf(word)));
  return text.includes(piece) && text.includes(word);
}

export function holdsAny(text: string, words: string[]): boolean {
  return words.some((word) => holds(text, word));
}

function rarestPieceOf(word: string): string {
  // A piece of one or two characters would be found in every file.
  const rarities = Array.from(word.slice(0, -2), (character) =>
    COMMON.includes(character) ? COMMON.indexOf(character) : COMMON.length,
  );
  const start = Math.max(0, rarities.indexOf(Math.max(...rarities)));
  return word.slice(start, start + SHORT);
}

const WORD_PARTS = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w$]/.test(String.fromCharCode(code))),
);

export function isWordPart(text: string, offset: number): boolean {
  return offset >= 0 && offset < text.length && WORD_PARTS[text.charCodeAt(offset)] === 1;
}

/** Whether a word stands in a text by itself, and not only as part of a longer one. */
export function holdsWhole(text: string, word: string): boolean {
  for (let index = text.indexOf(word); index >= 0; index = text.indexOf(word, index + 1))
    if (!isWordPart(text, index - 1) && !isWordPart(text, index + word.length)) return true;
  return false;
}

/** The same as `[...text.matchAll(pattern)]`, which copies the pattern at each call. No match may be empty. */
export function matchesOf(pattern: RegExp, text: string): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) matches.push(match);
  return matches;
}
