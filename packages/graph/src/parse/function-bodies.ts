/** Cuts a file into the bodies of its functions and what lies outside them, so that each can be compared by itself. */

import { isCode, isDeclarationFile } from '@ctxgraph/model';
import { at, shortDigest } from '@ctxgraph/workspace';
import { Visitor, type Node, type Span } from 'oxc-parser';
import { keyOf, nameIn } from './nodes';
import { scriptsOf, type Script } from './scripts';
import { isStackOverflow, parseScript } from './syntax';

/** The body of a function, or for the first of a file's, the whole file. */
export interface Body extends Span {
  /** The same in another version of the file, as long as the function keeps its name and what it stands in. */
  id: string;
  /** `undefined` for the file and for a callback. */
  name: string | undefined;
  /** The place of the body around it, which comes earlier in the list; -1 for the file. */
  parent: number;
  /** Where its name or its parameters start. They belong to the body around it. */
  head: number;
  /** Its text, without the bodies inside it. */
  text: string;
  /** A digest of that text without comments and interfaces, which no run can tell. */
  digest: string;
}

type Found = Pick<Body, 'name' | 'head' | 'start' | 'end'>;

/** Comments that a compiler obeys. */
const PRAGMA = /@jsx|@vite-ignore|@flow/;
/** Outer bodies come before inner ones. `undefined` for a file that is no script, or cannot be read in full. */
export function bodiesOf(path: string, text: string): Body[] | undefined {
  if (!isCode(path) || isDeclarationFile(path)) return undefined;
  const found: Found[] = [{ name: undefined, head: 0, start: 0, end: text.length }];
  const inert: Span[] = [];
  for (const script of scriptsOf(path, text)) {
    // Some formats are rewritten before they are parsed, and their positions mean nothing.
    if (!text.startsWith(script.text, script.offset)) return undefined;
    const read = readScript(script);
    if (!read) return undefined;
    const moved = <T extends Span>(span: T): T => ({
      ...span,
      start: span.start + script.offset,
      end: span.end + script.offset,
    });
    for (const each of read.functions)
      found.push({ ...moved(each), head: each.head + script.offset });
    for (const span of read.inert) inert.push(moved(span));
  }
  return nested(text, found.sort(outerFirst), inert.sort(outerFirst));
}

function readScript(script: Script): { functions: Found[]; inert: Span[] } | undefined {
  const { program, comments, error, text } = parseScript(script);
  if (error || text !== script.text) return undefined;
  const functions: Found[] = [];
  const inert: Span[] = comments.filter(({ value }) => !PRAGMA.test(value));
  const labels = new Map<Node | null | undefined, { name: string | undefined; head?: number }>();
  const member = ({ key, value }: { key: Node; value: Node | null }): void => {
    const name = key.type === 'PrivateIdentifier' ? `#${key.name}` : nameIn(key);
    labels.set(value, { name, head: key.start });
  };
  const add = (node: Node & { id?: Node | null; body?: Node | null }): void => {
    // An overload's signature has no body.
    if (!node.body) return;
    const { name = nameIn(node.id), head = node.start } = labels.get(node) ?? {};
    // The parentheses around an arrow's expression are no node, and come and go with its edits.
    const isArrow = node.type === 'ArrowFunctionExpression';
    const start = isArrow ? text.lastIndexOf('=>', node.body.start - 2) + 2 : node.body.start;
    functions.push({ name, head, start, end: node.end });
  };
  try {
    new Visitor({
      VariableDeclarator: ({ id, init }) => labels.set(init, { name: nameIn(id) }),
      AssignmentExpression: ({ left, right }) =>
        labels.set(right, { name: keyOf(left) ?? nameIn(left) }),
      Property: member,
      MethodDefinition: member,
      PropertyDefinition: member,
      FunctionDeclaration: add,
      FunctionExpression: add,
      ArrowFunctionExpression: add,
      TSInterfaceDeclaration: (node) => inert.push(node),
    }).visit(program);
  } catch (problem) {
    if (isStackOverflow(problem)) return undefined;
    throw problem;
  }
  return { functions, inert: inert.map(({ start, end }) => ({ start, end })) };
}

function outerFirst(a: Span, b: Span): number {
  return a.start - b.start || b.end - a.end;
}

function nested(text: string, found: Found[], inert: Span[]): Body[] {
  const inner = found.map((): Span[] => []);
  const parents = found.map(() => -1);
  const open = [0];
  found.forEach((body, place) => {
    if (place === 0) return;
    while (open.length > 1 && at(found, at(open, open.length - 1)).end < body.end) open.pop();
    const parent = (parents[place] = at(open, open.length - 1));
    at(inner, parent).push(body);
    open.push(place);
  });

  const code = blanked(text, inert);
  const ids: string[] = [];
  const namesakes = new Map<string, number>();
  return found.map((body, place) => {
    const parent = at(parents, place);
    const label = `${ids[parent] ?? ''} ${body.name ?? ''}`;
    namesakes.set(label, (namesakes.get(label) ?? 0) + 1);
    const id = (ids[place] = shortDigest(`${label} ${namesakes.get(label)}`));
    // A line that held nothing but a comment goes with it.
    const runnable = around(code, body, at(inner, place))
      .replace(/^[ \t]*\0[\0 \t]*\n/gm, '')
      .replace(/[ \t]*\0+/g, '');
    return {
      ...body,
      id,
      parent,
      text: around(text, body, at(inner, place)),
      digest: shortDigest(runnable),
    };
  });
}

/** The text with NUL characters in place of some spans, so that no position moves. */
function blanked(text: string, spans: Span[]): string {
  let result = '';
  for (const { start, end } of spans)
    if (start >= result.length)
      result += text.slice(result.length, start) + '\0'.repeat(end - start);
  return result + text.slice(result.length);
}

/** The text of a span, with one mark in place of each hole. */
function around(text: string, { start, end }: Span, holes: Span[]): string {
  const starts = [start, ...holes.map((hole) => hole.end)];
  return starts.map((from, place) => text.slice(from, holes[place]?.start ?? end)).join('\u0001');
}
