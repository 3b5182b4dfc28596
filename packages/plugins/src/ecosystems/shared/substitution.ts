/** A limit on the properties that one manifest expands. Each can hold the last twice, and so double. */

const MAX_CHARACTERS = 1_000_000;

/**
 * @returns a function to ask before each substitution. Once it says no, the reference stays as it
 * is written, like that to any unknown property, and a warning names the file.
 */
export function substitutionLimit(
  path: string,
  warn: (message: string) => void,
): (value: string) => boolean {
  let used = 0;
  return (value) => {
    if (used > MAX_CHARACTERS) return false;
    used += value.length + 1;
    if (used <= MAX_CHARACTERS) return true;
    warn(
      `${path}: its properties expand to more than a million characters, so the rest are not followed.`,
    );
    return false;
  };
}
