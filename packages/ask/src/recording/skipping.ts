/** Whether a test file that passed with some tests skipped would run those elsewhere. */

/** `it.skip('…'`, `describe.todo.each(`, `xit(`, `it.only(`, and a Mocha test without a function. */
const ALWAYS =
  /\.(skip|todo|only)(\.\w+)?\s*[(`]|\bx(it|test|describe)\b|\b(skip|todo):\s*(true|['"`])|\bit\(\s*(['"`])[^\n]*\6\s*\)/;
/** `skipIf`, a skip from inside a test, `it.skip` as a value, and a `skip` option that is worked out. */
const BY_CONDITION =
  /\b(skipIf|runIf)\b|(?<!\b(it|test|describe|suite|context|specify|concurrent|sequential)\s*\.\s*)(?<![\w$])skip\s*\(|\.skip\b(?!(\.\w+)?\s*[(`])|\bskip:(?!\s*(true|false|['"`]))|(\b(if|else)\b[^\n]*\n?|[?:&|])\s*\w+\.skip\b/;

/** A skip that stands in the text ends only with an edit, which puts the record out of date. */
export function skipsAlways(text: string): boolean {
  return ALWAYS.test(text) && !BY_CONDITION.test(text);
}
