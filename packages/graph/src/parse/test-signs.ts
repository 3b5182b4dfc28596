/** What a file shows of test runners. */

import type { Node } from 'oxc-parser';
import { dottedName, isFunction } from './nodes';

/** `shopTest(…)`, `describeIf(…)` and the like, which people make from the runner's own. */
const WRAPPER = /^(\w*[a-z\d]Test|(test|it|describe)[A-Z]\w*)(\.|$)/;
const TEST_CALL = /^(describe|it|test|suite|context|(t|tap|Deno|QUnit)\.test)(\.|$)/;
/** Whether a statement is a call such as `describe(…)` or `test.each(…)(…)`. */
export function declaresTest(statement: Node): boolean {
  if (statement.type !== 'ExpressionStatement') return false;
  let node: Node = statement.expression;
  if (node.type === 'AwaitExpression') node = node.argument;
  if (node.type !== 'CallExpression') return false;
  const [title, ...rest] = node.arguments;
  const hasTitleAndBody =
    (title?.type === 'Literal' || title?.type === 'TemplateLiteral') && rest.some(isFunction);
  while (node.type === 'CallExpression' || node.type === 'TaggedTemplateExpression') {
    node = node.type === 'CallExpression' ? node.callee : node.tag;
  }
  const name = dottedName(node) ?? '';
  return (
    (TEST_CALL.test(name) || (hasTitleAndBody && WRAPPER.test(name))) &&
    !/\.(before|after|use|extend)/.test(name)
  );
}
