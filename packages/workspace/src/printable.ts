/** Keeps a file's name from steering a terminal, or from starting a line of output as `::error::` would in CI. */

/** The parts of names that hold a line break. They end where output may cut or quote a path. */
const brokenNames = new Set<string>();

/** With control characters escaped as in JSON. */
export function printable(name: string): string {
  return name.replace(
    /\p{Cc}/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Call with each path that is listed or has changed, so that {@link withPrintableNames} knows it. */
export function noteName(path: string): void {
  if (!path.includes('\n')) return;
  for (const part of path.split('/')) {
    const pieces = [part, ...part.split(/[.']/).filter((piece) => piece.trim() !== '')];
    for (const piece of pieces) if (piece.includes('\n')) brokenNames.add(piece);
  }
}

export function forgetNames(): void {
  brokenNames.clear();
}

/** Escapes the line breaks that belong to names, and leaves the text's own. */
export function withPrintableNames(text: string): string {
  return [...brokenNames]
    .sort((a, b) => b.length - a.length)
    .reduce((safe, name) => safe.replaceAll(name, () => printable(name)), text);
}

/** Output for a terminal or a log, in which only its own tabs and line breaks steer anything. */
export function printableLines(text: string): string {
  return withPrintableNames(text).replace(/(?![\t\n]|\r\n)\p{Cc}/gu, printable);
}
