/** HTTP routes that a file registers by calls, on a router that comes from a known package or is handed to it. */

import type { Mount } from '@ctxgraph/model';
import { sortedUnique } from '@ctxgraph/workspace';
import type { CallExpression, NewExpression, Node } from 'oxc-parser';
import { compiled } from './compiled';
import { calledName, mentionsOf, optionOf, stringsOf, valueBehind } from './mentions';
import { boundNames, dottedName, isFunction, isWrapper, keyOf, nodesAt } from './nodes';
import type { Reading } from './reading';
import { routeFrom } from './route-path';
import { holdsAny, matchesOf } from './search';

const routersByPackage = compiled(
  ({ routers }) =>
    new Map(routers.flatMap((router) => router.packages.map((name) => [name, router]))),
);
const VERB = /^(get|post|put|patch|delete|del|head|options|all)$/;
const ON_HANDED_ROUTER = /\b(app|router|fastify)\.(?:get|post|put|patch|delete)\(\s*['"`]\//g;
const HANDED_ROUTERS = ['app.', 'router.', 'fastify.'];
const MOUNTING = /^(use|route|register|mount)$/;
const TYPE_PART = /^TS(TypeReference|TypeAnnotation|QualifiedName)$/;

interface Search extends Reading {
  /** The names that hold a router and were followed. */
  seen: Set<string>;
  routes: string[];
  /** Set if it registers a route whose path stands in another file. */
  hasOthers: boolean;
}

export function readRouteCalls(reading: Reading): void {
  const { module, syntax, bindings, requires } = reading;
  const routers = routersByPackage(reading.rules);
  module.imports.forEach(({ specifier }, index) => {
    const router = routers.get(specifier);
    if (!router || module.entry) return;
    const search: Search = { ...reading, seen: new Set(), routes: [], hasOthers: false };
    for (const [local, { from, imported }] of bindings)
      if (from === index && (imported === '*' || router.exports.test(imported)))
        followName(local, '', search);
    for (const [call, from] of requires) {
      if (from !== index) continue;
      const nodes = nodesAt(syntax.program, call.start);
      follow(nodes.slice(nodes.indexOf(call)), '', search);
    }
    // The routes stay out of the label, so that adding one changes no document.
    if (search.routes.length === 0 && !search.hasOthers) return;
    module.entry = { kind: router.kind, routes: sortedUnique(search.routes) };
    module.isRouter = true;
  });
  if (!module.entry) readHandedRouter(reading);
}

/** The type of a router that a function is handed often stands in another file, so only the calls show it. */
function readHandedRouter({ module, syntax }: Reading): void {
  if (!holdsAny(syntax.text, HANDED_ROUTERS)) return;
  const routes = matchesOf(ON_HANDED_ROUTER, syntax.text).flatMap(({ 1: name, index }) => {
    const [receiver, , call, ...outer] = nodesAt(syntax.program, index);
    if (receiver?.start !== index || call?.type !== 'CallExpression') return [];
    const handler = call.arguments.at(-1);
    const isHanded = outer.some(
      (node) => 'params' in node && node.params.flatMap(boundNames).includes(String(name)),
    );
    return isHanded && handler && isFunction(handler) ? stringsOf(call.arguments[0], syntax) : [];
  });
  if (routes.length === 0) return;
  module.entry = {
    kind: 'HTTP routes',
    routes: sortedUnique(routes.map((path) => routeFrom(path))),
  };
  module.isRouter = true;
}

/** @param name a variable, or a member such as `this.app`. */
function followName(name: string | undefined, prefix: string, search: Search): void {
  if (name === undefined || search.seen.has(name)) return;
  search.seen.add(name);
  const last = name.slice(name.lastIndexOf('.') + 1);
  for (const nodes of mentionsOf(last, search.syntax)) {
    if (last === name) follow(nodes, prefix, search);
    else if (nameOfHolder(nodes[1]) === name) follow(nodes.slice(1), prefix, search);
  }
}

function nameOfHolder(node: Node | undefined): string | undefined {
  return node?.type === 'MemberExpression' && node.object.type === 'ThisExpression'
    ? `this.${String(keyOf(node))}`
    : dottedName(node);
}

/** Follows a router, the first of the nodes, along a chain of calls and into the name that keeps it. */
function follow(nodes: Node[], prefix: string, search: Search): void {
  const [node, parent, above] = nodes;
  if (!node || !parent) return;
  const outer = nodes.slice(1);
  const isMethodCall =
    parent.type === 'MemberExpression' && parent.object === node && isCallOf(above, parent);
  if (isMethodCall || isWrapper(parent) || parent.type === 'AwaitExpression')
    follow(outer, prefix, search);
  else if (TYPE_PART.test(parent.type)) follow(outer, prefix, search);
  else if (isCallOf(parent, node)) follow(outer, readCall(parent, prefix, search), search);
  else for (const name of holdersOf(node, parent, above)) followName(name, prefix, search);
}

function isCallOf(call: Node | undefined, callee: Node): call is CallExpression | NewExpression {
  return call !== undefined && 'callee' in call && call.callee === callee;
}

/** The names that get a router as their value or their type. */
function holdersOf(node: Node, parent: Node, above: Node | undefined): (string | undefined)[] {
  switch (parent.type) {
    case 'VariableDeclarator':
      return parent.init === node ? boundNames(parent.id) : [];
    case 'AssignmentExpression':
      return parent.right === node ? [nameOfHolder(parent.left)] : [];
    case 'PropertyDefinition':
      return parent.key === node ? [] : [`this.${String(dottedName(parent.key))}`];
    case 'Identifier':
      if (above?.type === 'TSParameterProperty') return [parent.name, `this.${parent.name}`];
      // A function with the type of a plugin is handed the router.
      return above?.type === 'VariableDeclarator' && above.init && isFunction(above.init)
        ? [firstParameter(above.init)]
        : [parent.name];
    default:
      return [];
  }
}

function firstParameter(node: Node | undefined): string | undefined {
  return node && 'params' in node ? dottedName(node.params[0]) : undefined;
}

/** Notes the routes that a call registers. @returns the prefix of the router that it gives back. */
function readCall(call: CallExpression | NewExpression, prefix: string, search: Search): string {
  const [first, second] = call.arguments;
  const method = call.callee.type === 'MemberExpression' ? (calledName(call) ?? '') : '';
  const pathsIn = (node: Node | undefined): string[] =>
    stringsOf(node, search.syntax)
      .filter((path) => /^[/*]/.test(path))
      .map((path) => routeFrom(prefix, path));

  if (VERB.test(method)) {
    if (second) search.routes.push(...pathsIn(first));
    // After `.route('/orders')`, a verb takes only its handlers.
    const isOnRoute = chainOf(call).some(
      (earlier) => calledName(earlier) === 'route' && earlier.arguments.length === 1,
    );
    if (isOnRoute && prefix !== '' && pathsIn(first).length === 0) search.routes.push(prefix);
    return prefix;
  }
  if (method === 'route' && first?.type === 'ObjectExpression') {
    search.routes.push(...pathsIn(optionOf(first, 'url') ?? optionOf(first, 'path')));
    return prefix;
  }
  if (method === 'openapi' && first && second) {
    const route = valueBehind(first, search.syntax);
    const options = route.type === 'CallExpression' ? route.arguments[0] : route;
    search.routes.push(...pathsIn(optionOf(options, 'path')));
    search.hasOthers = true;
    return prefix;
  }
  if (MOUNTING.test(method)) {
    const [given = prefix] = pathsIn(method === 'register' ? optionOf(second, 'prefix') : first);
    for (const argument of call.arguments) {
      const mounted = importedIn(argument, search);
      if (mounted) (search.module.mounts ??= []).push({ ...mounted, prefix: given });
    }
  }
  if (method === 'register' || method === '')
    followName(firstParameter(first), pathsIn(optionOf(second, 'prefix'))[0] ?? prefix, search);
  const setsPrefix = /^(route|basePath|prefix)$/.test(method) && !second;
  return pathsIn(setsPrefix ? first : optionOf(first, 'prefix'))[0] ?? prefix;
}

/** The import behind `orders`, `routers.orders`, `orders.routes()`, `makeOrders(db)` or `require('./orders')`. */
function importedIn(node: Node, search: Search): Omit<Mount, 'prefix'> | undefined {
  const required = search.requires.get(node);
  if (required !== undefined) return { from: required, name: 'default' };
  if (node.type === 'CallExpression') return importedIn(node.callee, search);
  const [local = '', member] = dottedName(node)?.split('.') ?? [];
  const binding = search.bindings.get(local);
  if (binding)
    return {
      from: binding.from,
      name: binding.imported === '*' ? (member ?? 'default') : binding.imported,
    };
  const value = valueBehind(node, search.syntax);
  return search.requires.has(value) ? importedIn(value, search) : undefined;
}

/** The calls before one in its chain. */
function chainOf({ callee }: CallExpression | NewExpression): CallExpression[] {
  return callee.type === 'MemberExpression' && callee.object.type === 'CallExpression'
    ? [callee.object, ...chainOf(callee.object)]
    : [];
}
