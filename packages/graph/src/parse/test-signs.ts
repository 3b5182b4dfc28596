/** What a file shows of test runners. */

import type { Node } from 'oxc-parser';
import { dottedName, keyOf, nodesAt, stringOf } from './nodes';
import type { Syntax } from './syntax';

const TEST_CALL = /^(describe|it|test|suite|context|(t|tap|Deno|QUnit)\.test)(\.|$)/;
const SETUP_KEY = /\b(setupFiles|setupFilesAfterEnv|globalSetup|globalTeardown)\b/g;

/** Whether a statement is a call such as `describe(…)` or `test.each(…)(…)`. */
export function declaresTest(statement: Node): boolean {
  if (statement.type !== 'ExpressionStatement') return false;
  let node: Node = statement.expression;
  if (node.type === 'AwaitExpression') node = node.argument;
  if (node.type !== 'CallExpression') return false;
  while (node.type === 'CallExpression' || node.type === 'TaggedTemplateExpression') {
    node = node.type === 'CallExpression' ? node.callee : node.tag;
  }
  const name = dottedName(node) ?? '';
  return TEST_CALL.test(name) && !/\.(before|after|use|extend)/.test(name);
}

/** The paths that a runner's config gives as setup files. The config is read, never run. */
export function setupFilesIn({ program, text }: Syntax): string[] {
  return [...text.matchAll(SETUP_KEY)].flatMap(({ 0: key, index }) => {
    const property = nodesAt(program, index)[1];
    return property?.type === 'Property' && keyOf(property) === key ? pathsIn(property.value) : [];
  });
}

function pathsIn(node: Node | null): string[] {
  switch (node?.type) {
    case 'ArrayExpression':
      return node.elements.flatMap(pathsIn);
    case 'ConditionalExpression':
      return [node.consequent, node.alternate].flatMap(pathsIn);
    case 'SpreadElement':
      return pathsIn(node.argument);
    case 'CallExpression':
    case 'NewExpression': {
      // `resolve(__dirname, 'test', 'setup.ts')` and `new URL('./setup.ts', import.meta.url)`.
      const parts = node.arguments.flatMap(pathsIn);
      return parts.length > 0 ? [parts.join('/')] : [];
    }
    default: {
      const path = stringOf(node);
      return path === undefined ? [] : [path];
    }
  }
}
