/** Small questions about syntax trees. */

import { visitorKeys, type Node } from 'oxc-parser';
import { LazyNode } from './lazy-node';

/**
 * The nodes that hold an offset, innermost first. Searching the text for a word and then asking
 * what stands there is far cheaper than visiting every node.
 */
export function nodesAt(root: Node, offset: number): Node[] {
  const nodes: Node[] = [];
  for (let node: Node | undefined = root; node; node = childAt(node, offset)) nodes.push(node);
  return nodes.reverse();
}

type Child = Node | null | undefined;

// The two functions below run millions of times, where `for … of` and destructuring allocate.
function childAt(node: Node, offset: number): Node | undefined {
  if (node instanceof LazyNode) {
    const child = node.firstEndingAfter(offset);
    return child && (child.start <= offset || startOf(child) <= offset) ? child : undefined;
  }
  const fields = node as unknown as Record<string, Child | Child[]>;
  const keys = visitorKeys[node.type] ?? [];
  for (let index = 0; index < keys.length; index++) {
    const field = fields[keys[index] ?? ''];
    if (!field) continue;
    const child = Array.isArray(field) ? firstEndingAfter(field, offset) : field;
    if (child && offset < child.end && (child.start <= offset || startOf(child) <= offset))
      return child;
  }
  return undefined;
}

function firstEndingAfter(nodes: Child[], offset: number): Child {
  let low = 0;
  let high = nodes.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    const node = nodes[middle];
    // A hole in an array literal has no position to compare.
    if (!node) return firstEndingAfter(nodes.filter(Boolean), offset);
    if (node.end > offset) high = middle;
    else low = middle + 1;
  }
  return nodes[low];
}

/** Where a node's text starts. The span of an exported class leaves out its decorators. */
export function startOf(node: Node): number {
  const decorated = 'declaration' in node && node.declaration ? node.declaration : node;
  const decorator = 'decorators' in decorated ? decorated.decorators?.[0] : undefined;
  return decorator ? Math.min(decorator.start, node.start) : node.start;
}

/** The value of a string that is written out. */
export function stringOf(node: Child): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0) {
    return node.quasis[0]?.value.cooked ?? undefined;
  }
  return undefined;
}

/** The name in an identifier or in a string that stands for one. */
export function nameIn(node: Child): string | undefined {
  return node?.type === 'Identifier' || node?.type === 'JSXIdentifier' ? node.name : stringOf(node);
}

/** `b`, for `a.b`, `a['b']`, `{ b: 1 }` and the like. */
export function keyOf(node: Child): string | undefined {
  switch (node?.type) {
    case 'MemberExpression':
      return node.computed ? stringOf(node.property) : nameIn(node.property);
    case 'Property':
      return node.computed ? stringOf(node.key) : nameIn(node.key);
    case 'JSXMemberExpression':
      return node.property.name;
    case 'TSQualifiedName':
      return node.right.name;
    default:
      return undefined;
  }
}

/** `a.b.c`, for an expression made of nothing but names. */
export function dottedName(node: Child): string | undefined {
  if (node?.type === 'Identifier') return node.name;
  if (node?.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`;
  if (node?.type !== 'MemberExpression') return undefined;
  const [object, key] = [dottedName(node.object), keyOf(node)];
  return object === undefined || key === undefined ? undefined : `${object}.${key}`;
}

/** The keys that an object pattern takes; `undefined` if it may take any. */
export function keysTakenBy(pattern: Child): string[] | undefined {
  if (pattern?.type !== 'ObjectPattern') return undefined;
  const keys = pattern.properties.map(keyOf);
  return keys.every((key) => key !== undefined) ? keys : undefined;
}

/** The names that a binding pattern declares. */
export function boundNames(pattern: Child): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap(boundNames);
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundNames);
    case 'Property':
      return boundNames(pattern.value);
    case 'RestElement':
      return boundNames(pattern.argument);
    case 'AssignmentPattern':
      return boundNames(pattern.left);
    default:
      return [];
  }
}

/** Whether a node only wraps its expression in a type or an optional chain. */
export function isWrapper(node: Node): node is Extract<Node, { type: WrapperType }> {
  return (WRAPPERS as readonly string[]).includes(node.type);
}

const WRAPPERS = [
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'ChainExpression',
] as const;
type WrapperType = (typeof WRAPPERS)[number];

export function isFunction(node: Node): boolean {
  return /^(Arrow)?Function(Expression|Declaration)$/.test(node.type);
}

/** The specifier of `require('…')`. */
export function requiredBy(node: Child): string | undefined {
  return node?.type === 'CallExpression' && nameIn(node.callee) === 'require'
    ? stringOf(node.arguments[0])
    : undefined;
}
