/** What an `if` of CMake asks of the build's options. */

/** Each option whose default is known. */
export type Defaults = Map<string, boolean>;

export interface Condition {
  words: string[];
  /** Those that are off by default, and that it needs. */
  options: string[];
  /** Whether it surely holds with those. */
  isMet: boolean;
}

export function conditionOf(words: string[], defaults: Defaults): Condition {
  const tested = requiredBy(words);
  const options = tested.filter((name) => defaults.get(name) === false);
  const isPlain =
    tested.length * 2 - 1 === words.length && tested.every((name) => defaults.has(name));
  if (!words.includes('OR')) return { words, options, isMet: isPlain };
  const isOn = tested.some((name) => defaults.get(name));
  return {
    words,
    options: isOn ? [] : options.slice(0, 1),
    isMet: !words.includes('AND') && (isOn || options.length > 0),
  };
}

/** The variables that a condition tests for being true. */
function requiredBy(words: string[]): string[] {
  const terms = words.join(' ').split(/ (?:AND|OR) /);
  return terms.flatMap((term) => /^(?:\$\{)?(\w+)\}?$/.exec(term)?.[1] ?? []);
}
