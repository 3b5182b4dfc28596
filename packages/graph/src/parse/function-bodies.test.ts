import { expect, test } from 'vitest';
import { bodiesOf } from './function-bodies';

const SOURCE = `import { rate } from './rate';
interface Order { size: number }
export function total(order: Order, round = (sum) => sum) {
  return order.lines.map((line) => line.price * rate);
}
export class Cart {
  #items = [];
  add(item) { this.#items.push(item); }
}
`;

/** The names of the bodies that differ after an edit, by their text and by what can run. */
function differing(from, to) {
  const [before, after] = [SOURCE, SOURCE.replace(from, to)].map((text) => bodiesOf('a.ts', text));
  const by = (field) =>
    after
      .filter((body) => before.find(({ id }) => id === body.id)?.[field] !== body[field])
      .map(({ name, parent }) => (parent < 0 ? 'top' : (name ?? 'callback')));
  return [by('text'), by('digest')];
}

test.each([
  ['push(item)', 'unshift(item)', ['add'], ['add']],
  ['* rate', '/ rate', ['callback'], ['callback']],
  ['line.price * rate', '({ sum: line.price })', ['callback'], ['callback']],
  ['(line) =>', '(line, index) =>', ['total'], ['total']],
  ['order: Order', 'order = {}', ['top'], ['top']],
  ['#items = []', '#items = [1]', ['top'], ['top']],
  ['  return order', '  // Why.\n  return order', ['total'], []],
  ['size: number', 'size: string', ['top'], []],
  ['import {', '/** @jsx h */\nimport {', ['top'], ['top']],
])('an edit of %s to %s is in the innermost body around it', (from, to, text, digest) => {
  expect(differing(from, to)).toEqual([text, digest]);
});

test('a function keeps its id when others move or come before it', () => {
  const idOfAdd = (text) => bodiesOf('a.ts', text).find(({ name }) => name === 'add').id;

  expect(idOfAdd(`const first = () => 1;\n${SOURCE}`)).toBe(idOfAdd(SOURCE));
});

test("a component's functions are those of its script, and its template is outside them", () => {
  const text =
    '<template><p @click="() => 1" /></template>\n<script setup>\nfunction open() { go(); }\n</script>';

  expect(bodiesOf('a.vue', text).map(({ start, end }) => text.slice(start, end))).toEqual([
    text,
    '{ go(); }',
  ]);
});

test.each([
  ['a.ts', 'function a( {'],
  ['a.json', '{}'],
  ['a.gts', 'export default <template>a</template>;'],
])('%s is not cut where its positions cannot be trusted', (path, text) => {
  expect(bodiesOf(path, text)).toBeUndefined();
});
