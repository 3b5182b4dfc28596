/** What all places have in common when `--fix` writes a new name into them. */

export interface Renaming {
  kind: 'path' | 'script';
  from: string;
  to: string;
}

/** The text on either side of a name: in its line, or in its command. */
export interface Around {
  before: string;
  after: string;
}

const PLAIN = /^[\p{L}\p{M}\p{N}_./@+:-]*$/u;

/** Whether the new name brings in no character that a shell, Markdown, JSON or YAML reads specially. */
export function isPlain({ from, to }: Renaming, { before }: Around): boolean {
  if (/^[-@+:]/.test(to) && to[0] !== from[0] && !before.endsWith('/')) return false;
  // Folders that both names have are written in a way that works there already.
  const kept = new Set(from.split('/'));
  return to.split('/').every((part) => kept.has(part) || PLAIN.test(part));
}

/** Whether a name would end its line or its code span, however it is quoted. */
export function isUnwritable(name: string): boolean {
  return /[\p{Cc}\p{Zl}\p{Zp}`]/u.test(name);
}

/** Whether a name is the start of a glob, in which these characters would have another meaning. */
export function breaksGlob({ to }: Renaming, { after }: Around): boolean {
  return /^[^\s"'`]*[*?{]/.test(after) && /[*?{}()[\]!\\]/.test(to);
}
