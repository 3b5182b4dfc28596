/** Every piece of an instruction file that could be a path, with its exact place. */

import type { Token } from 'markdown-it';
import type { InstructionFile } from './instruction-files';
import { isShellFence } from './passages';

export interface Mention {
  line: number;
  column: number;
  /** As written, up to any glob or placeholder. */
  text: string;
  /**
   * `link` is also an `@import`; `span` is a whole code span; `word` stands in prose, a command or
   * a drawing of a tree; `sample` stands in a fence of code.
   */
  kind: 'link' | 'span' | 'word' | 'sample';
  /** Whether its line calls it a folder. */
  isCalledFolder: boolean;
  /** Those in the headings, the sentence, the list items or the tree above it, nearest first. */
  above: Mention[];
  /** Set for one of the paths that `src/{a,b}.ts` stands for. Its text is not written anywhere. */
  isSpelledOut?: boolean;
}

const PIECE =
  /(?<!`)(`+)(?!`)(.+?)\1(?!`)|\]\(<?([^\s)>]+)|[^\s`"'“”‘’,;=|()[\]]+(?:[([][\w.-]+[)\]][^\s`"'“”‘’,;=|()[\]]*)*/g;
const WORD = /[^\s`"',;=|]+/g;
/** How deep each kind of line stands below the others. */
const DEPTH = { heading: -10, paragraph: -1, command: 500, fence: 1000 };

export function mentionsIn(file: InstructionFile): Mention[] {
  const blocks = new Map<number, Token>();
  for (const token of file.tokens) {
    if (!token.map || !/^(fence|code_block|html_block)$/.test(token.type)) continue;
    for (let index = token.map[0]; index < token.map[1]; index++) blocks.set(index, token);
  }

  let open: { depth: number; mentions: Mention[] }[] = [];
  return [...file.matter, ...file.lines.slice(file.matter.length)].flatMap((text, index) => {
    const block = blocks.get(index);
    if (text.trim() === '' || /^\s*(```|~~~)/.test(text) || block?.content.startsWith('<!--'))
      return [];
    const fence = block?.type === 'html_block' ? undefined : block;
    const depth = depthOf(text, fence);
    // A fence's folders end with the fence.
    open = open.filter((outer) => outer.depth < (fence ? depth : Math.min(depth, DEPTH.command)));
    const above = open.flatMap(({ mentions }) => mentions);
    const isCalledFolder = /\b(folders?|director(y|ies)|dirs?)\b/i.test(text);

    const mentions: Mention[] = [];
    const spelledOut: Mention[] = [];
    for (const [column, written, kind] of fence
      ? wordsOf(text, 0, kindIn(fence))
      : piecesOf(text)) {
      const [skipped, path] = pathIn(written, kind);
      for (const text of kind === 'span' ? alternativesOf(written) : [])
        spelledOut.push({
          line: index + 1,
          column,
          text,
          kind,
          isCalledFolder,
          above,
          isSpelledOut: true,
        });
      if (
        path === '' ||
        (kind !== 'span' && kind !== 'link' && !/[/.]/.test(path) && !/^\s*cd /.test(text))
      )
        continue;
      const isImport = skipped > 0 && written[skipped - 1] === '@';
      // One span may name the folder of the next. The label of a link does not.
      const near = mentions.filter((earlier) => earlier.kind === 'span').reverse();
      mentions.push({
        line: index + 1,
        column: column + skipped,
        text: path,
        kind: isImport ? 'link' : kind,
        isCalledFolder,
        above: [...near, ...above],
      });
    }
    open.unshift({ depth, mentions: fence ? mentions.slice(0, 1) : mentions });
    return [...mentions, ...spelledOut];
  });
}

function depthOf(text: string, fence: Token | undefined): number {
  if (fence)
    return /^\s*(\$ )?cd /.test(text)
      ? DEPTH.command
      : DEPTH.fence + text.search(/[^\s│├└─|`+\\-]|$/);
  const heading = /^#{1,6}(?= )/.exec(text)?.[0];
  if (heading) return DEPTH.heading + heading.length;
  const indent = text.search(/\S/);
  return indent > 0 || /^([-*+|]|\d+[.)]) /.test(text) ? indent : DEPTH.paragraph;
}

function kindIn({ info }: Token): Mention['kind'] {
  return isShellFence(info) || /^(te?xt|plaintext|tree)\b/.test(info) ? 'word' : 'sample';
}

type Piece = [column: number, text: string, kind: Mention['kind']];

function piecesOf(text: string): Piece[] {
  return [...text.matchAll(PIECE)].flatMap(
    ({ index, 0: whole, 1: ticks, 2: code, 3: href }): Piece[] => {
      if (href !== undefined) return [[index + whole.length - href.length, href, 'link']];
      if (ticks === undefined || code === undefined) return [[index, whole, 'word']];
      const start = index + ticks.length;
      return /\s/.test(code) ? wordsOf(code, start, 'word') : [[start, code, 'span']];
    },
  );
}

function wordsOf(text: string, start: number, kind: Mention['kind']): Piece[] {
  return [...text.matchAll(WORD)].map(({ index, 0: word }) => [start + index, word, kind]);
}

/** @returns how much stands before the path, and the path; empty if there is none. */
function pathIn(written: string, kind: Mention['kind']): [skipped: number, path: string] {
  const [lead = ''] =
    /^(\*{1,2}(?=[\w.])(?=.*\*)|[│├└─]+|\((?![\w.-]+\)\/))?(mdc:|@(?=\S+\.(md[xc]?|txt)\b))?/.exec(
      written,
    ) ?? [];
  const bare = written
    .slice(lead.length)
    .replace(kind === 'word' || kind === 'sample' ? /(?<![./*])[.:!?*)]+$|(?<=\/)[:.)]$/ : /$/, '');
  const path = fixedPart(bare.replace(/[#?:].*/, ''));
  const isAddress = /^[a-z][\w+.-]*:\/|^\/\//i.test(bare);
  return [
    lead.length,
    !isAddress && /^[\w./@[(][\p{L}\p{N}_./@+%$()[\]-]*$/u.test(path) && /\w/.test(path)
      ? path
      : '',
  ];
}

/** `{ts,tsx}` after a dot offers a choice of endings, and is left alone. */
function alternativesOf(span: string): string[] {
  const [, before = '', list, after = ''] =
    /^([\w./@-]*)(?<!\.)\{([\w./-]+(?:,[\w./-]+)+)\}([\w./-]*)$/.exec(span) ?? [];
  return list === undefined || !span.includes('/')
    ? []
    : list.split(',').map((item) => before + item + after);
}

/** The folders before a glob, a placeholder or an ellipsis: `src/` of `src/**` and of `src/...`. */
function fixedPart(path: string): string {
  const open = path.replace(/(?<=\w)(\.\.\.|…)$/, '').search(/[*{<…]|\$[{A-Z]|(?<!\[)\.\.\./);
  return open < 0
    ? path.replace(/(\.\.\.|…)$/, '')
    : path.slice(0, path.lastIndexOf('/', open) + 1);
}
