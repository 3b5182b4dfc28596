/** Changes JSON as a person would: in place, in the file's own style, with its comments kept. */

import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';

export type JsonPath = (string | number)[];

const WIDTH = 80;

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
  const hasComma = /^(\s|\/\*[^]*?\*\/|\/\/.*\n)*,/.test(tail);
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
