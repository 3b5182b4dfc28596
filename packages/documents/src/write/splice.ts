/** Puts a block into a document, or takes it out, and changes no other byte. */

import { BEGIN, checkEnd, END, findBlock, outsideCode, Refusal } from '@ctxgraph/knowledge';

/** A block's title, which only comments may precede. */
const TITLE = /^((?:<!-- .* -->\n+)*)# (.*)/;

/**
 * @param block `undefined` to remove the block.
 * @returns the new content.
 * @throws {Refusal}
 */
export function splice(content: Buffer, block: string | undefined): Buffer {
  const { text, encode, fromUnicode } = decode(content);
  const span = findBlock(text);
  const eol = /\r?\n/.exec(text.slice(span?.start))?.[0] ?? '\n';
  const [before, after] = span ? [text.slice(0, span.start), text.slice(span.end)] : [text, ''];
  if (block === undefined) return span ? encode(withoutBlock(before, after, eol)) : content;

  // Under someone else's title, ours becomes a section, so that nothing falls into their last one.
  const body = hasTitle(before) ? block.replace(TITLE, '$1## $2 (generated)') : block;
  const marked = fromUnicode([BEGIN, body, END].filter(Boolean).join('\n\n').replaceAll('\n', eol));
  if (span) return encode(before + marked + after);
  if (text === '') return encode(marked + eol);
  checkEnd(text);
  // A file that did not end its last line still does not, so removing the block can restore it.
  return encode(text.endsWith('\n') ? text + eol + marked + eol : text + eol + eol + marked);
}

/** Whether a file is this block and nothing else, as most are. It spares the search for markers and fences. */
export function isOnly(content: Buffer, block: string): boolean {
  // A fence or a marker in the block may be a reason to refuse the file.
  if (block === '' || ['```', '~~~', '<!-- ctx:'].some((mark) => block.includes(mark)))
    return false;
  return content.equals(Buffer.from(`${BEGIN}\n\n${block}\n\n${END}\n`));
}

/** The text outside the block. */
export function handWritten(content: Buffer): string {
  return decode(splice(content, undefined)).text;
}

/** Takes away the blank line that came with the block. */
function withoutBlock(before: string, after: string, eol: string): string {
  if (after === '') return before.replace(new RegExp(`(${eol}){1,2}$`), '');
  const rest = after.replace(/^\r?\n/, '');
  if (before === '') return rest.replace(/^\r?\n/, '');
  const staysApart = rest === '' || /^\r?\n/.test(rest);
  return (staysApart ? before.replace(/(?<=\n)\r?\n$/, '') : before) + rest;
}

function hasTitle(text: string): boolean {
  const titles = [...text.matchAll(/^(# +\S|={3,}[ \t]*$|<h1\b)/gm)];
  return outsideCode(text, titles).length > 0;
}

interface Decoded {
  /** Without the byte-order mark. */
  text: string;
  encode: (text: string) => Buffer;
  /** Makes new text fit to be joined with `text`. */
  fromUnicode: (text: string) => string;
}

/** All but UTF-16 is read byte for byte, so that any code page survives. */
function decode(content: Buffer): Decoded {
  const start = content.toString('hex', 0, 3);
  const isUtf16 = /^(fffe|feff)/.test(start) && content.length % 2 === 0;
  const markLength = isUtf16 ? 2 : start === 'efbbbf' ? 3 : 0;
  const encoding = isUtf16 ? 'utf16le' : 'latin1';
  const inOrder = (bytes: Buffer): Buffer =>
    isUtf16 && start.startsWith('feff') ? Buffer.from(bytes).swap16() : bytes;
  return {
    text: inOrder(content.subarray(markLength)).toString(encoding),
    encode: (text) =>
      Buffer.concat([content.subarray(0, markLength), inOrder(Buffer.from(text, encoding))]),
    fromUnicode: (text) => (isUtf16 ? text : Buffer.from(text).toString('latin1')),
  };
}

/** The text with blank lines in place of its block, so that lines keep their numbers. A damaged block stays. */
export function withoutBlockText(text: string): string {
  try {
    const { start, end } = findBlock(text) ?? { start: 0, end: 0 };
    return text.slice(0, start) + text.slice(start, end).replace(/[^\n]+/g, '') + text.slice(end);
  } catch (error) {
    if (error instanceof Refusal) return text;
    throw error;
  }
}
