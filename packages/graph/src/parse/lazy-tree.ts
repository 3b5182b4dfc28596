/**
 * Reads oxc's tree out of the memory in which it was parsed ("raw transfer"), and can leave blocks and
 * object literals there until a reader descends into them. Most it never does, and building their
 * objects costs several times the parse.
 *
 * oxc's own lazy mode gives another shape of tree than its other modes. So this loads the source of
 * the eager deserialiser, and replaces a few of its functions. That relies on the exact version
 * which `package.json` pins; `lazy-tree.test.ts` holds the result to oxc's public parser.
 */

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { memo, once } from '@ctxgraph/workspace';
import type { Node, ParseResult, ParserOptions } from 'oxc-parser';
import { LazyNode, type Arena, type ListLayout } from './lazy-node';

export type Tree = Pick<ParseResult, 'program' | 'comments' | 'errors'>;

type Memory = Uint8Array & { int32: Int32Array };
type Deserialise = (memory: Memory, text: string, start: number, length: number) => Tree;

/** The parts of oxc's `raw-transfer/common.js` that are used here. */
interface Transfer {
  parseSyncRawImpl: (name: string, text: string, options: ParserOptions, read: Deserialise) => Tree;
  isJsAst: (memory: Memory) => boolean;
  returnBufferToCache: (memory: Memory) => void;
}

/** Runs after oxc's source, in its scope. The offsets are those in the functions that it replaces. */
const REPLACEMENTS = `
  const readBody = deserializeFunctionBody;
  const deferBody = defer(readBody, 'BlockStatement', 40, deserializeStatement);
  // A body that opens with directives has them in a second list.
  deserializeFunctionBody = (pos) => (int32[(pos >> 2) + 6] === 0 ? deferBody(pos) : readBody(pos));
  deserializeBlockStatement = defer(deserializeBlockStatement, 'BlockStatement', 16, deserializeStatement);
  deserializeObjectExpression = defer(deserializeObjectExpression, 'ObjectExpression', 16, deserializeObjectPropertyKind);
  deserializeTSTypeLiteral = defer(deserializeTSTypeLiteral, 'TSTypeLiteral', 16, deserializeTSSignature);
  // The deserialiser must keep hold of the memory, and nothing reads oxc's list of imports and exports.
  resetBuffer = deserializeVecStaticImport = deserializeVecStaticExport = () => {};
  return deserialize;`;

const oxc = createRequire(import.meta.url);
const transfer = once(() => oxc('oxc-parser/src-js/raw-transfer/common') as Transfer);
const deserialisers = new Map<string, Deserialise>();

/** Set while the latest tree is a lazy one. */
let arena: Arena | undefined;

/** @param isLazy whether nodes may wait. They can be read only until the next parse takes over the memory. */
export function parseRaw(text: string, options: ParserOptions, isLazy: boolean): Tree {
  const { parseSyncRawImpl, isJsAst, returnBufferToCache } = transfer();
  if (arena) arena.int32 = undefined;
  return parseSyncRawImpl('script', text, options, (memory, _, start, length) => {
    returnBufferToCache(memory);
    arena = isLazy ? { int32: memory.int32 } : undefined;
    const language = isJsAst(memory) ? 'js' : 'ts';
    const deserialise = memo(deserialisers, language, () => loadDeserialiser(language));
    const tree = deserialise(memory, text, start, length);
    // oxc's public parser counts a hashbang among the comments of JavaScript.
    const { hashbang } = tree.program;
    if (hashbang && language === 'js') tree.comments.unshift({ ...hashbang, type: 'Line' });
    return tree;
  });
}

function loadDeserialiser(language: 'js' | 'ts'): Deserialise {
  const filename = oxc.resolve(`oxc-parser/src-js/generated/deserialize/${language}`);
  const source = readFileSync(filename, 'utf8').replaceAll('\nexport function ', '\nfunction ');
  const load = compileFunction(`'use strict';${source}${REPLACEMENTS}`, ['defer'], { filename });
  return (load as (wrap: typeof defer) => Deserialise)(defer);
}

function defer(
  read: (position: number) => Node,
  type: ListLayout['type'],
  listAt: number,
  readItem: ListLayout['readItem'],
): (position: number) => LazyNode | Node {
  const layout = { type, listAt, readItem };
  return (position) => (arena ? new LazyNode(arena, position, layout) : read(position));
}
