/** Our part of a file of lines, such as `.nxignore`: `ctx init` writes it anew each time. */

import type { Edits } from './edits';

const SECTION = /^# ctx:begin\b[^]*?^# ctx:end.*(\r?\n|$)/m;

export function hasSection(text: string): boolean {
  return SECTION.test(text);
}

export function withoutSection(text: string, instead = ''): string {
  return text.replace(SECTION, () => instead);
}

export function sectionLines(text: string): string[] {
  return linesOf(SECTION.exec(text)?.[0] ?? '');
}

/** Less blank lines and comments. */
export function linesOf(text: string): string[] {
  return text.split(/\r?\n/).filter((line) => /^\s*[^\s#]/.test(line));
}

/** @param purpose for the person who reads the file. */
export function setSection(edits: Edits, path: string, purpose: string, lines: string[]): void {
  const section = [`# ctx:begin - ${purpose}`, ...lines, '# ctx:end'];
  edits.appendLines(path, section, SECTION);
  edits.change(path, (text) => {
    const eol = text.includes('\r\n') ? '\r\n' : '\n';
    return text.replace(SECTION, () => section.join(eol) + eol);
  });
}
