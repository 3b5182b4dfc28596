/** Where a file mentions a name, and what its constants stand for. */

import type { Node } from 'oxc-parser';
import { isWrapper, keyOf, nameIn, nodesAt, stringOf } from './nodes';
import { isWordPart } from './search';
import type { Syntax } from './syntax';

/** For each place where an identifier has this name: the nodes around it, innermost first. */
export function mentionsOf(name: string, { program, text }: Syntax): Node[][] {
  const found: Node[][] = [];
  for (let index = text.indexOf(name); index >= 0; index = text.indexOf(name, index + 1)) {
    if (isWordPart(text, index - 1) || isWordPart(text, index + name.length)) continue;
    const nodes = nodesAt(program, index);
    if (nodes[0]?.type === 'Identifier' && nodes[0].name === name) found.push(nodes);
  }
  return found;
}

/** An expression, or for a name that the file declares exactly once, the value that it is given. */
export function valueBehind(node: Node, syntax: Syntax, depth = 0): Node {
  if (isWrapper(node)) return valueBehind(node.expression, syntax, depth);
  if (node.type !== 'Identifier' || depth > 3) return node;
  const [value, other] = mentionsOf(node.name, syntax).flatMap(([id, parent]) =>
    parent?.type === 'VariableDeclarator' && parent.id === id ? [parent.init] : [],
  );
  return value && other === undefined ? valueBehind(value, syntax, depth + 1) : node;
}

/** Each value that an expression offers: the items of a list, and both sides of a choice. */
export function alternativesOf(node: Node | null | undefined, syntax: Syntax, depth = 0): Node[] {
  if (!node || depth > 3) return [];
  const value = valueBehind(node, syntax);
  const inner = (parts: (Node | null)[]): Node[] =>
    parts.flatMap((part) => alternativesOf(part, syntax, depth + 1));
  if (value.type === 'ArrayExpression') return inner(value.elements);
  if (value.type === 'LogicalExpression') return inner([value.left, value.right]);
  if (value.type === 'ConditionalExpression') return inner([value.consequent, value.alternate]);
  return [value];
}

export function stringsOf(node: Node | null | undefined, syntax: Syntax): string[] {
  return alternativesOf(node, syntax).flatMap((each) => stringOf(each) ?? []);
}

/** The value under a key of an object that is written out. */
export function optionOf(node: Node | undefined, key: string): Node | undefined {
  if (node?.type !== 'ObjectExpression') return undefined;
  const property = node.properties.find((each) => keyOf(each) === key);
  return property?.type === 'Property' ? property.value : undefined;
}

/** `b`, for a call of `b` or of `a.b`. */
export function calledName(node: Node | undefined): string | undefined {
  return node && 'callee' in node ? (keyOf(node.callee) ?? nameIn(node.callee)) : undefined;
}
