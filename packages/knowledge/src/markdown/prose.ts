/** Changes to hand-written Markdown that leave its code alone. */

import { posix } from 'node:path';
import { outsideCode, outsideSpans } from './markers';
import { parseMarkdown } from './parser';

/** The matches of a global pattern outside code fences and code spans. */
export function inProse(text: string, pattern: RegExp): RegExpExecArray[] {
  const matches = [...text.matchAll(pattern)];
  if (matches.length === 0) return [];
  const spans = [...text.matchAll(/(?<!`)(`+)(?!`)(?:(?!\n\n)[^])+?(?<!`)\1(?!`)/g)]
    .filter((span) => (span[1] ?? '').length < 3)
    .map((span) => ({ start: span.index + 1, end: span.index + span[0].length }));
  // Fences last, since finding them takes a parser.
  return outsideCode(text, outsideSpans(spans, matches));
}

export function replaceInProse(
  text: string,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => string,
): string {
  let done = 0;
  const parts = inProse(text, pattern).map((match) => {
    const part = text.slice(done, match.index) + replace(match);
    done = match.index + match[0].length;
    return part;
  });
  return parts.join('') + text.slice(done);
}

const LINK_TARGET =
  /(\]\(<?|^ {0,3}\[[^\]^]+\]:[ \t]*<?|\b(?:src|href)=")(?![a-z][\w+.-]*:|[#/<])([^\s)>"#?]+)/gim;

/** A path that no package name or mention can be: it starts with a dot folder, or names a document. */
const IMPORT =
  /(?<!\S)@(\.\.?\/(?:\\ |\S)*\w|[\w.][\w./-]*\.(?:md[xc]?|txt)|[\w.][\w.-]*\.json)(?![\w/@-]|\.\w)/g;

/** Makes relative links and `@imports`, written for one folder, work from another. */
export function moveLinks(text: string, from: string, to: string): string {
  return from === to ? text : moveImports(moveTargets(text, from, to), from, to);
}

function moveImports(text: string, from: string, to: string): string {
  return replaceInProse(text, IMPORT, ([, target = '']) => {
    const file = posix.join('/root', from, target.replaceAll('\\ ', ' '));
    const moved = posix.relative(posix.join('/root', to), file).replaceAll(' ', '\\ ');
    const isPlainlyPath = `@${moved}`.match(IMPORT)?.[0] === `@${moved}`;
    return isPlainlyPath ? `@${moved}` : `@./${moved}`;
  });
}

function moveTargets(text: string, from: string, to: string): string {
  const encoded = (folder: string): string =>
    `/root/${folder.replace(/[ ()]/g, (c) => `%${c.charCodeAt(0).toString(16)}`)}`;
  return replaceInProse(text, LINK_TARGET, ([, opening = '', target = '']) => {
    const moved = posix.relative(encoded(to), posix.join(encoded(from), target)) || '.';
    return opening + moved + (target.endsWith('/') ? '/' : '');
  });
}

export interface Heading {
  /** Zero-based; the heading's own lines end before `bodyLine`. */
  line: number;
  bodyLine: number;
  level: number;
  title: string;
}

export function headingsOf(text: string): Heading[] {
  return parseMarkdown(text).flatMap(({ type, tag, map, level }, index, tokens) =>
    type === 'heading_open' && map && level === 0
      ? {
          line: map[0],
          bodyLine: map[1],
          level: Number(tag.slice(1)),
          title: tokens[index + 1]?.content ?? '',
        }
      : [],
  );
}

/** The paths that an instruction file imports with `@`. */
export function atImportsIn(text: string): string[] {
  return inProse(text, /(?<!\S)@([^\s`]*[^\s`.,;:)])/g).map(([, target = '']) => target);
}
