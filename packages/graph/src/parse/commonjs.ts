/** The exports of a CommonJS module, as far as its top-level statements show them. */

import type { Node } from 'oxc-parser';
import type { Exports } from './exports';
import { dottedName, keyOf, requiredBy, stringOf } from './nodes';
import type { Reading } from './reading';
import { holds } from './search';

const EXPORT_TARGET = /^(?:module\.)?exports(?:\.([^.]+))?$/;

/** @returns the statements that did nothing but export. */
export function readCommonJs(exports: Exports): Set<Node> {
  const { reading } = exports;
  const exporting = new Set<Node>();
  if (!holds(reading.syntax.text, 'exports')) return exporting;

  for (const statement of reading.syntax.program.body) bindRequires(statement, reading);
  for (const statement of reading.syntax.program.body.flatMap(unconditioned)) {
    const expressions =
      statement.type === 'VariableDeclaration'
        ? statement.declarations.map(({ init }) => init)
        : [statement.type === 'ExpressionStatement' ? statement.expression : null];
    for (const expression of expressions) {
      if (expression && readExpression(expression, statement, exports)) exporting.add(statement);
    }
  }
  if (exporting.size > 0) reading.module.commonJs = true;
  return exporting;
}

/** Entry files often choose what to export with `if (process.env.NODE_ENV === …)`. */
function unconditioned(node: Node | null): Node[] {
  if (node?.type === 'IfStatement') return [node.consequent, node.alternate].flatMap(unconditioned);
  if (node?.type === 'BlockStatement') return node.body.flatMap(unconditioned);
  return node ? [node] : [];
}

/** Notes which names stand for required modules, so that exporting one is a re-export. */
function bindRequires(statement: Node, reading: Reading): void {
  if (statement.type !== 'VariableDeclaration') return;
  for (const { id, init } of statement.declarations) {
    const source = init && sourceOf(init, reading);
    if (!source) continue;
    if (id.type === 'Identifier') reading.bindings.set(id.name, { ...source, typeOnly: false });
    if (id.type !== 'ObjectPattern' || source.imported !== '*') continue;
    for (const property of id.properties) {
      const imported = keyOf(property);
      if (imported !== undefined && property.value?.type === 'Identifier') {
        reading.bindings.set(property.value.name, { ...source, imported, typeOnly: false });
      }
    }
  }
}

/** Where `require('./a')` or `require('./a').b` takes its value from. */
function sourceOf(node: Node, reading: Reading): { from: number; imported: string } | undefined {
  const call = node.type === 'MemberExpression' ? node.object : node;
  const from = requiredBy(call) === undefined ? undefined : reading.requires.get(call);
  const imported = call === node ? '*' : keyOf(node);
  return from === undefined || imported === undefined ? undefined : { from, imported };
}

function readExpression(node: Node, site: Node, exports: Exports): boolean {
  if (node.type === 'CallExpression') return readCall(node.callee, node.arguments, site, exports);
  if (node.type !== 'AssignmentExpression') return false;

  const isChained = readExpression(node.right, site, exports);
  const target = EXPORT_TARGET.exec(dottedName(node.left) ?? '');
  if (!target || target[0] === 'exports') return isChained;
  let value: Node = node.right;
  while (value.type === 'AssignmentExpression') value = value.right;

  // Compilers start a module with `exports.a = exports.b = void 0`.
  if (value.type === 'UnaryExpression' && value.operator === 'void') return true;
  if (target[1] === undefined) exportWhole(value, site, exports);
  else exportOne(target[1], value, site, exports);
  return true;
}

function readCall(callee: Node, [first, second]: Node[], site: Node, exports: Exports): boolean {
  const name = dottedName(callee) ?? '';
  const ontoExports = /^(module\.)?exports$/.test(dottedName(first) ?? '');
  if (name.endsWith('__exportStar') && first) exportWhole(first, site, exports);
  else if (name === 'Object.assign' && ontoExports && second) exportWhole(second, site, exports);
  else if (name === 'Object.defineProperty' && ontoExports && second) {
    exportOne(stringOf(second) ?? '__esModule', second, site, exports);
  } else return false;
  return true;
}

function exportWhole(value: Node, site: Node, exports: Exports): void {
  if (value.type !== 'ObjectExpression') {
    const from = spread(value, exports);
    if (from === undefined) exportOne('default', value, site, exports);
    else exports.forward('default', from, '*', site);
    return;
  }
  for (const property of value.properties) {
    const name = keyOf(property);
    if (property.type === 'SpreadElement') spread(property.argument, exports);
    else if (name !== undefined) exportOne(name, property.value, property, exports);
  }
}

/** Re-exports all names of a required module, if the value is one. */
function spread(value: Node, { reading }: Exports): number | undefined {
  const isInline = value.type !== 'Identifier';
  const source = isInline ? sourceOf(value, reading) : reading.bindings.get(value.name);
  if (source?.imported !== '*') return undefined;
  if (isInline) markAsReexport(source.from, reading);
  reading.module.stars.push(source.from);
  return source.from;
}

function exportOne(name: string, value: Node, site: Node, exports: Exports): void {
  if (name === '__esModule') return;
  const source = sourceOf(value, exports.reading);
  if (source) {
    markAsReexport(source.from, exports.reading);
    exports.forward(name, source.from, source.imported, site);
  } else exports.value(name, value, site);
}

function markAsReexport(index: number, { module }: Reading): void {
  const required = module.imports[index];
  if (required) module.imports[index] = { ...required, kind: 'reexport', names: [] };
}
