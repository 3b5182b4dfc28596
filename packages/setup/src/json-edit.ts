/** Changes JSON as a person would: in place, in the file's own style, with its comments kept. */

import { asArray, asObject } from '@ctxgraph/workspace';
import { findNodeAtLocation, parseTree, visit, type Node } from 'jsonc-parser';

export type JsonPath = (string | number)[];

const WIDTH = 80;
const COMMA_NEXT = /^(\s|\/\*((?!\*\/)[^])*\*\/|\/\/.*\r?\n)*,/;

interface Style {
  indent: string;
  eol: string;
}

/** Sets a value, making the objects above it as needed. */
export function setValue(text: string, path: JsonPath, value: unknown): string {
  const existing = nodeAt(text, path);
  if (existing) {
    const printed = print(
      value,
      styleOf(text),
      indentAt(text, existing.offset),
      existing.offset - text.lastIndexOf('\n', existing.offset) - 1,
    );
    return text.slice(0, existing.offset) + printed + text.slice(existing.offset + existing.length);
  }
  const [parentPath, key] = [path.slice(0, -1), String(path.at(-1))];
  const parent = nodeAt(text, parentPath);
  if (path.length === 0) return `${print(value, styleOf(text), '', 0)}\n${text}`;
  if (parent?.type !== 'object') return setValue(text, parentPath, { [key]: value });
  return insert(text, parent, `${JSON.stringify(key)}: `, value);
}

export function appendValue(text: string, path: JsonPath, value: unknown): string {
  const array = nodeAt(text, path);
  return array?.type === 'array' ? insert(text, array, '', value) : setValue(text, path, [value]);
}

/** The reverse of adding a value: its comma and the space before it go too, and comments stay. */
export function removeValue(text: string, path: JsonPath): string {
  const found = nodeAt(text, path);
  const node = found?.parent?.type === 'property' ? found.parent : found;
  const siblings = node?.parent?.children;
  if (!node || !siblings) return text;
  const commaAfter = ({ offset, length }: Node): number | undefined => {
    const gap = COMMA_NEXT.exec(text.slice(offset + length));
    return gap ? offset + length + gap[0].length - 1 : undefined;
  };
  const previous = siblings[siblings.indexOf(node) - 1];
  const comma = commaAfter(node) ?? (previous && commaAfter(previous));
  const before = text.slice(0, node.offset);
  const end = node.offset + node.length;
  const opensLine = /\n[ \t]*$/.test(before);
  // The comma is blanked first, so that no place moves.
  const marked = comma === undefined ? text : `${text.slice(0, comma)}\0${text.slice(comma + 1)}`;
  const [head, tail] = [marked.slice(0, node.offset), marked.slice(end)];
  if (siblings.length === 1 && /[[{]\s*$/.test(head) && /^\0?\s*[\]}]/.test(tail))
    return head.trimEnd() + tail.replace('\0', '').trimStart();
  const staysOnLine = opensLine && !/^\0?[ \t]*\r?\n/.test(tail);
  const joined =
    (previous || opensLine) && !staysOnLine
      ? head.trimEnd() + tail
      : head + tail.replace(/^\0? */, '');
  return joined.replace('\0', '');
}

export function valueAt(json: unknown, path: JsonPath): unknown {
  return path.reduce<unknown>(
    (parent, key) => (typeof key === 'number' ? asArray(parent)[key] : asObject(parent)[key]),
    json,
  );
}

export function isEmptyHolder(value: unknown): boolean {
  return typeof value === 'object' && value !== null && Object.keys(value).length === 0;
}

/** The comments within a value and its key, or in the whole text. */
export function commentsAt(text: string, path: JsonPath = []): string[] {
  const found = path.length > 0 ? nodeAt(text, path) : undefined;
  if (path.length > 0 && !found) return [];
  const node = found?.parent?.type === 'property' ? found.parent : found;
  const [start, end] = node ? [node.offset, node.offset + node.length] : [0, text.length];
  const comments: string[] = [];
  visit(text, {
    onComment(offset, length) {
      if (offset >= start && offset < end) comments.push(text.slice(offset, offset + length));
    },
  });
  return comments;
}

function nodeAt(text: string, path: JsonPath): Node | undefined {
  const root = parseTree(text, [], { allowTrailingComma: true });
  return root && findNodeAtLocation(root, path);
}

function insert(text: string, container: Node, prefix: string, value: unknown): string {
  const style = styleOf(text);
  const close = container.offset + container.length - 1;
  const last = container.children?.at(-1);
  const outer = indentAt(text, container.offset);

  if (!last) {
    const inside = text.slice(container.offset + 1, close).trimEnd();
    const indent = outer + style.indent;
    const isShort = container.type === 'array' && inside === '' && typeof value === 'string';
    const entry = isShort
      ? JSON.stringify(value)
      : `${inside}${style.eol}${indent}${prefix}${print(value, style, indent, (indent + prefix).length)}${style.eol}${outer}`;
    return text.slice(0, container.offset + 1) + entry + text.slice(close);
  }

  const end = last.offset + last.length;
  if (!text.slice(container.offset, last.offset).includes('\n')) {
    return `${text.slice(0, end)}, ${prefix}${inline(value)}${text.slice(end)}`;
  }
  // A comment after the last entry stays with that entry.
  const tail = text.slice(end, close).trimEnd();
  const hasComma = COMMA_NEXT.test(tail);
  const indent = indentAt(text, last.offset);
  const entry = `${style.eol}${indent}${prefix}${print(value, style, indent, (indent + prefix).length)}${hasComma ? ',' : ''}`;
  return text.slice(0, end) + (hasComma ? '' : ',') + tail + entry + text.slice(end + tail.length);
}

/** Objects take a line per key, and lists one line while they fit: as Prettier has it. */
function print(value: unknown, style: Style, indent: string, column: number): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const entries = Object.entries(value);
  if (entries.length === 0 || (isList && column + inline(value).length < WIDTH))
    return inline(value);
  const inner = indent + style.indent;
  const lines = entries.map(([key, item]) => {
    const start = inner + (isList ? '' : `${JSON.stringify(key)}: `);
    return start + print(item, style, inner, start.length);
  });
  return [isList ? '[' : '{', lines.join(`,${style.eol}`), indent + (isList ? ']' : '}')].join(
    style.eol,
  );
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).map(
    ([key, item]) => `${JSON.stringify(key)}: ${inline(item)}`,
  );
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

function styleOf(text: string): Style {
  return {
    indent: /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ',
    eol: text.includes('\r\n') ? '\r\n' : '\n',
  };
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1, offset))?.[0] ?? '';
}
