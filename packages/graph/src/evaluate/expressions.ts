/** Works out the value of an expression. Whatever it does not understand is {@link UNKNOWN}. */

import {
  assign,
  isCallable,
  isPlain,
  memberOf,
  merged,
  Unknown,
  UNKNOWN,
  unwrapped,
  type Callable,
} from '@ctxgraph/model';
import { asArray, type JsonObject } from '@ctxgraph/workspace';
import type { CallExpression, NewExpression, Node } from 'oxc-parser';
import { isFunction, isWrapper, keyOf } from '../parse/nodes';
import { LONGEST_VALUE, propertyOf } from './builtins';
import type { Scope } from './scope';

/** What an expression needs from the statements and the file around it. */
export interface Machine {
  /** @returns false once the work that one config may take is used up. */
  step: (steps?: number) => boolean;
  functionOf: (node: Node, scope: Scope) => Callable;
  /** What is known of a package that an imported name comes from, without reading its code. */
  fromPackage: (local: string) => Unknown | undefined;
  /** While above 0, calls into packages are not followed. */
  inPlugins: number;
  /** How a condition that cannot be decided turns out. Unless this is set, both branches count. */
  assumed: boolean | undefined;
}

export function valueOf(node: Node | null | undefined, scope: Scope, machine: Machine): unknown {
  if (!node) return undefined;
  if (!machine.step()) return UNKNOWN;
  const of = (child: Node | null): unknown => valueOf(child, scope, machine);
  if (isWrapper(node)) return of(node.expression);
  if (isFunction(node)) return machine.functionOf(node, scope);
  switch (node.type) {
    case 'Literal':
      return node.value;
    case 'Identifier':
      return (
        (machine.inPlugins > 0 ? machine.fromPackage(node.name) : undefined) ?? scope.get(node.name)
      );
    case 'MetaProperty':
      return scope.get('import.meta');
    case 'TemplateLiteral':
      return node.quasis.reduce<unknown>((text, { value }, index) => {
        const next = node.expressions[index];
        return sum(sum(text, value.cooked), next ? of(next) : '');
      }, '');
    case 'ArrayExpression':
      return itemsOf(node.elements, scope, machine);
    case 'ObjectExpression':
      return node.properties.reduce<JsonObject>(
        (object, part) => assign(object, entryOf(part, scope, machine)),
        {},
      );
    case 'MemberExpression': {
      const key = keyIn(node, scope, machine);
      return key === undefined ? UNKNOWN : propertyOf(of(node.object), key);
    }
    case 'CallExpression':
    case 'NewExpression':
      return resultOf(node, scope, machine);
    case 'ImportExpression':
      return call(scope.get('require'), [of(node.source)]);
    case 'AwaitExpression':
      return of(node.argument);
    case 'ConditionalExpression': {
      const test = decided(of(node.test), machine);
      return test instanceof Unknown
        ? either(of(node.consequent), of(node.alternate))
        : of(test ? node.consequent : node.alternate);
    }
    case 'LogicalExpression': {
      const left = of(node.left);
      if (left instanceof Unknown)
        return node.operator === '&&' ? of(node.right) : either(left, of(node.right));
      const stops = { '&&': !left, '||': Boolean(left), '??': left !== undefined && left !== null };
      return stops[node.operator] ? left : of(node.right);
    }
    case 'UnaryExpression': {
      const value = of(node.argument);
      if (value instanceof Unknown) return UNKNOWN;
      return node.operator === '!' ? !value : node.operator === 'typeof' ? typeof value : UNKNOWN;
    }
    case 'BinaryExpression':
      return operate(node.operator, of(node.left), of(node.right));
    case 'AssignmentExpression': {
      const value = node.operator === '=' ? of(node.right) : either(of(node.left), of(node.right));
      store(node.left, value, scope, machine);
      return value;
    }
    default:
      return UNKNOWN;
  }
}

export function decided(test: unknown, { assumed }: Machine): unknown {
  return test instanceof Unknown ? (assumed ?? test) : test;
}

/** For a choice that cannot be decided: both lists or objects at once, which selects widely. */
export function either(a: unknown, b: unknown): unknown {
  if (a === b || b === undefined) return a;
  if (a === undefined) return b;
  return [a, b].some((side) => Array.isArray(side) || isPlain(side)) ? merged(a, b) : UNKNOWN;
}

function itemsOf(nodes: (Node | null)[], scope: Scope, machine: Machine): unknown[] {
  const items = nodes.flatMap((node): unknown[] => {
    if (node?.type !== 'SpreadElement') return [valueOf(node, scope, machine)];
    const list = valueOf(node.argument, scope, machine);
    if (list instanceof Unknown) return [list];
    return machine.step(asArray(list).length) ? asArray(list) : [UNKNOWN];
  });
  return items.length > LONGEST_VALUE ? [UNKNOWN] : items;
}

function entryOf(part: Node, scope: Scope, machine: Machine): unknown {
  if (part.type === 'SpreadElement') {
    const spread = valueOf(part.argument, scope, machine);
    return spread instanceof Unknown ? unwrapped(spread) : spread;
  }
  const key = keyIn(part, scope, machine);
  if (part.type !== 'Property' || key === undefined) return UNKNOWN;
  // A plugin from the workspace is a whole program, and says nothing that we read.
  const depth = Number(key === 'plugins');
  machine.inPlugins += depth;
  const value = valueOf(part.value, scope, machine);
  machine.inPlugins -= depth;
  return { [key]: value };
}

export function keyIn(node: Node, scope: Scope, machine: Machine): string | undefined {
  const name =
    node.type === 'Property'
      ? node.key
      : node.type === 'MemberExpression'
        ? node.property
        : undefined;
  const key = keyOf(node) ?? valueOf(name, scope, machine);
  return typeof key === 'string' || typeof key === 'number' ? String(key) : undefined;
}

function resultOf(node: CallExpression | NewExpression, scope: Scope, machine: Machine): unknown {
  return call(valueOf(node.callee, scope, machine), itemsOf(node.arguments, scope, machine));
}

function call(callee: unknown, args: unknown[]): unknown {
  if (callee instanceof Unknown) {
    // `wrapper(options)(config)` is named by neither.
    const { from, name, args: earlier } = callee.source();
    return new Unknown({ from, name: earlier ? '' : name, args });
  }
  try {
    return isCallable(callee) ? callee(...args) : UNKNOWN;
  } catch (error) {
    // One of JavaScript's own functions was given something that we had misjudged.
    if (error instanceof TypeError || error instanceof SyntaxError || error instanceof URIError)
      return UNKNOWN;
    throw error;
  }
}

function store(target: Node, value: unknown, scope: Scope, machine: Machine): void {
  if (target.type === 'Identifier') scope.set(target.name, value);
  if (target.type !== 'MemberExpression') return;
  const [owner, key] = [valueOf(target.object, scope, machine), keyIn(target, scope, machine)];
  if (isPlain(owner)) assign(owner, key === undefined ? UNKNOWN : { [key]: value });
}

function operate(operator: string, left: unknown, right: unknown): unknown {
  if (operator === '+') return sum(left, right);
  if (left instanceof Unknown || right instanceof Unknown) return UNKNOWN;
  if (operator === '===' || operator === '!==') return (left === right) === (operator === '===');
  if (operator === '==' || operator === '!=')
    return ((left ?? null) === (right ?? null)) === (operator === '==');
  return UNKNOWN;
}

function sum(left: unknown, right: unknown): unknown {
  if (typeof left === 'number' && typeof right === 'number') return left + right;
  const [a, b] = [left, right].map((side) =>
    typeof side === 'number' ? String(side) : (memberOf(side, 'href') ?? side),
  );
  return typeof a === 'string' && typeof b === 'string' && a.length + b.length < LONGEST_VALUE
    ? a + b
    : UNKNOWN;
}
