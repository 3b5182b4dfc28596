/** Steps through declarations, branches, loops over lists, and functions. */

import { assign, UNKNOWN, Unknown, type Callable } from '@ctxgraph/model';
import { asArray } from '@ctxgraph/workspace';
import type { Node } from 'oxc-parser';
import { keyOf } from '../parse/nodes';
import { propertyOf } from './builtins';
import { decided, either, keyIn, valueOf, type Machine } from './expressions';
import { Scope } from './scope';

interface Returned {
  value: unknown;
  /** False in a branch that may not be taken, so that what follows counts too. */
  isSure: boolean;
}

const MAX_DEPTH = 40;
let depth = 0;

export function functionOf(node: Node, outer: Scope, machine: Machine): Callable {
  return (...args) => {
    if (!('params' in node && 'body' in node) || !Array.isArray(node.params) || depth > MAX_DEPTH)
      return UNKNOWN;
    const scope = new Scope(outer);
    depth++;
    try {
      bindAll(node.params, args, scope, machine);
      return node.body?.type === 'BlockStatement'
        ? runAll(node.body.body, scope, machine)?.value
        : valueOf(node.body, scope, machine);
    } finally {
      depth--;
    }
  };
}

export function runAll(
  body: (Node | null)[],
  scope: Scope,
  machine: Machine,
): Returned | undefined {
  for (const node of body)
    if (node?.type === 'FunctionDeclaration' && node.id)
      scope.declare(node.id.name, functionOf(node, scope, machine));
  let returned: Returned | undefined;
  for (const node of body) {
    const next = node ? runOne(node, scope, machine) : undefined;
    if (next) returned = { value: either(returned?.value, next.value), isSure: next.isSure };
    if (next?.isSure) break;
  }
  return returned;
}

function runOne(node: Node, scope: Scope, machine: Machine): Returned | undefined {
  const of = (child: Node | null): unknown => valueOf(child, scope, machine);
  switch (node.type) {
    case 'VariableDeclaration':
      for (const { id, init } of node.declarations) bind(id, of(init), scope, machine);
      return undefined;
    case 'ExpressionStatement':
      of(node.expression);
      return undefined;
    case 'ReturnStatement':
      return { value: of(node.argument), isSure: true };
    case 'BlockStatement':
      return runAll(node.body, new Scope(scope), machine);
    case 'TryStatement':
      return runOne(node.block, scope, machine);
    case 'IfStatement': {
      const test = decided(of(node.test), machine);
      if (!(test instanceof Unknown))
        return runAll([test ? node.consequent : node.alternate], scope, machine);
      const [yes, no] = [node.consequent, node.alternate].map((branch) =>
        runAll([branch], scope, machine),
      );
      return (
        (yes ?? no) && {
          value: either(yes?.value, no?.value),
          isSure: Boolean(yes?.isSure && no?.isSure),
        }
      );
    }
    case 'ForOfStatement': {
      const list = of(node.right);
      const pattern =
        node.left.type === 'VariableDeclaration' ? node.left.declarations[0]?.id : node.left;
      for (const item of Array.isArray(list) ? asArray(list).slice() : [UNKNOWN]) {
        const inner = new Scope(scope);
        bind(pattern, item, inner, machine);
        runOne(node.body, inner, machine);
      }
      return undefined;
    }
    case 'SwitchStatement':
    case 'ForStatement':
    case 'ForInStatement':
    case 'WhileStatement':
      // It may return, with a value that we do not know.
      return { value: UNKNOWN, isSure: false };
    default:
      return undefined;
  }
}

function bindAll(patterns: (Node | null)[], values: unknown, scope: Scope, machine: Machine): void {
  patterns.forEach((pattern, index) => {
    const rest = Array.isArray(values) ? values.slice(index) : UNKNOWN;
    if (pattern?.type === 'RestElement') bind(pattern.argument, rest, scope, machine);
    else bind(pattern, propertyOf(values, String(index)), scope, machine);
  });
}

function bind(
  pattern: Node | null | undefined,
  value: unknown,
  scope: Scope,
  machine: Machine,
): void {
  if (pattern?.type === 'Identifier') scope.declare(pattern.name, value);
  else if (pattern?.type === 'ArrayPattern') bindAll(pattern.elements, value, scope, machine);
  else if (pattern?.type === 'AssignmentPattern')
    bind(
      pattern.left,
      value === undefined ? valueOf(pattern.right, scope, machine) : value,
      scope,
      machine,
    );
  else if (pattern?.type === 'ObjectPattern') {
    const taken = pattern.properties.map(keyOf);
    for (const part of pattern.properties) {
      if (part.type === 'RestElement') {
        const others = Object.entries(assign({}, value)).filter(([key]) => !taken.includes(key));
        bind(part.argument, Object.fromEntries(others), scope, machine);
      } else {
        const key = keyIn(part, scope, machine);
        bind(part.value, key === undefined ? UNKNOWN : propertyOf(value, key), scope, machine);
      }
    }
  }
}
