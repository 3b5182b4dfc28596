/** How an imported name is used in the rest of its file. */

import type { Node } from 'oxc-parser';
import { keyOf, keysTakenBy, nameIn, nodesAt } from './nodes';
import { isWordPart } from './search';

export interface References {
  /** The members that are read; `undefined` if the name is also used whole, or not at all. */
  members: string[] | undefined;
  /** Whether it is used, and only in types. */
  typesOnly: boolean;
}

const TYPE_POSITIONS = new Set([
  'TSTypeReference',
  'TSTypeQuery',
  'TSInterfaceHeritage',
  'TSClassImplements',
]);

/**
 * Scopes inside `scope` are not told apart. A shadowing name can only add members or make a type
 * count as a value, so it never hides a use.
 */
export function referencesTo(
  name: string,
  scope: Node,
  text: string,
  start = scope.start,
  isKnownType = false,
): References {
  const members = new Set<string>();
  let whole = false;
  let asValue = false;

  let offset = text.indexOf(name, start);
  for (; offset >= 0 && offset < scope.end; offset = text.indexOf(name, offset + name.length)) {
    if (isWordPart(text, offset - 1) || isWordPart(text, offset + name.length)) continue;
    // `z.string` a second time can tell nothing new, whether it is code, a string or a comment.
    const isSettled = asValue || isKnownType;
    const member = isSettled ? memberAt(text, offset + name.length) : undefined;
    if (member !== undefined && members.has(member)) continue;
    const nodes = nodesAt(scope, offset);
    const node = nodes[0];
    const parent = nodes[1];
    if (!node || !parent || node.start !== offset || nameIn(node) !== name) continue;
    if (!isReference(node, parent)) continue;

    asValue ||= !isKnownType && !nodes.some(({ type }) => TYPE_POSITIONS.has(type));
    const read = membersRead(node, parent);
    if (read) read.forEach((member) => members.add(member));
    else whole = true;
    if (whole && (asValue || isKnownType)) break;
  }
  return {
    members: whole || members.size === 0 ? undefined : [...members],
    typesOnly: (whole || members.size > 0) && !asValue,
  };
}

/** The members that the parent reads from a value; `undefined` if it takes the value whole. */
export function membersRead(node: Node, parent: Node): string[] | undefined {
  if (parent.type === 'VariableDeclarator') return keysTakenBy(parent.id);
  const isOwner =
    ('object' in parent && parent.object === node) || ('left' in parent && parent.left === node);
  const key = isOwner ? keyOf(parent) : undefined;
  return key === undefined ? undefined : [key];
}

function isReference(node: Node, parent: Node): boolean {
  switch (parent.type) {
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier':
    case 'TSImportEqualsDeclaration':
    case 'JSXAttribute':
      return false;
    case 'VariableDeclarator':
      return parent.id !== node;
    case 'ArrowFunctionExpression':
      return parent.body === node;
    case 'MemberExpression':
      return parent.computed || parent.object === node;
    case 'JSXMemberExpression':
      return parent.object === node;
    case 'TSQualifiedName':
      return parent.left === node;
    case 'Property':
      return parent.shorthand || parent.computed || parent.key !== node;
    default:
      return !('key' in parent && parent.key === node && 'computed' in parent && !parent.computed);
  }
}

/** A dot and a whole name: an escape or a letter beyond ASCII could continue it. */
const MEMBER = /\.[\w$]+(?![\w$\\\u0080-\uffff])/y;

function memberAt(text: string, offset: number): string | undefined {
  MEMBER.lastIndex = offset;
  return MEMBER.test(text) ? text.slice(offset + 1, MEMBER.lastIndex) : undefined;
}
