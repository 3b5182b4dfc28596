/**
 * Our part of a file of lines, such as `.nxignore`. `ctx init` writes it anew each time, and its
 * stamp tells our lines from those that a person put between them.
 */

import type { Edits } from './edits';
import { stampOf } from './stamp';

const SECTION = /^# ctx:begin\b(?:(?!^# ctx:begin\b)[^])*?^# ctx:end.*(\r?\n|$)/m;
const STAMP = /^# ctx:stamp (\w+)\s*$/m;
/** The lines of `record.ts`, which the stamp does not cover. */
const RECORD = /^# ctx:(record|added|found)\b/;
/** What every release writes: an anchored path to a document, with or without an attribute. */
const USUAL =
  /^!?\/(.*\/)?(AGENTS|INDEX|AGENTS\.index|CLAUDE)\.md( linguist-generated=true| -linguist-generated)?$/i;

export type LineTest = (line: string) => boolean;

export function hasSection(text: string): boolean {
  return SECTION.test(text);
}

/** @param instead lines to put in its place. */
export function withoutSection(text: string, instead: string[] = []): string {
  const eol = text.includes('\r\n') ? '\r\n' : '\n';
  return text.replace(SECTION, () => instead.map((line) => line + eol).join(''));
}

export function sectionLines(text: string): string[] {
  return linesOf(SECTION.exec(text)?.[0] ?? '');
}

/** The lines that are neither blank nor comments. */
export function linesOf(text: string): string[] {
  return text.split(/\r?\n/).filter((line) => /^\s*[^\s#]/.test(line));
}

/**
 * The lines that a person put into the section; `undefined` if they cannot be told from ours.
 * @param couldBeOurs whether `ctx init` writes such a line in this file.
 */
export function foreignLines(
  text: string,
  couldBeOurs: LineTest = (line) => USUAL.test(line),
): string[] | undefined {
  const lines = contentOf(text);
  const stamp = STAMP.exec(SECTION.exec(text)?.[0] ?? '')?.[1];
  if (stamp === stampOf(lines.join())) return [];
  // Earlier releases wrote no stamp.
  const isProved = stamp === undefined || stamp === stampOf(lines.filter(couldBeOurs).join());
  return isProved ? lines.filter((line) => !couldBeOurs(line)) : undefined;
}

/**
 * Writes the section. A person's lines in it move below it.
 * @param purpose for the person who reads the file.
 */
export function setSection(
  edits: Edits,
  path: string,
  purpose: string,
  lines: string[],
  couldBeOurs?: LineTest,
): void {
  const former = edits.text(path);
  const theirs =
    foreignLines(former, couldBeOurs) ?? contentOf(former).filter((line) => !lines.includes(line));
  const section = [
    `# ctx:begin - ${purpose}`,
    ...lines,
    `# ctx:stamp ${stampOf(lines.join())}`,
    ...recordLines(former),
    '# ctx:end',
  ];
  edits.appendLines(path, section, SECTION);
  edits.change(path, (text) => withoutSection(text, [...section, ...theirs]));
  if (theirs.length > 0)
    edits.notes.push(`${path} had lines of yours in the section of ctx. They now stand below it.`);
}

export function recordLines(text: string): string[] {
  return allLinesOf(text).filter((line) => RECORD.test(line));
}

export function withRecordLines(text: string, record: string[]): string {
  const lines = allLinesOf(text).filter((line) => !RECORD.test(line));
  return withoutSection(text, lines.toSpliced(-1, 0, ...record));
}

function allLinesOf(text: string): string[] {
  return (SECTION.exec(text)?.[0] ?? '').split(/\r?\n/).filter((line) => line.trim() !== '');
}

function contentOf(text: string): string[] {
  return allLinesOf(text)
    .slice(1, -1)
    .filter((line) => !STAMP.test(line) && !RECORD.test(line));
}
