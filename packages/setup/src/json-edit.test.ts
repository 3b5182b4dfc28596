import fc from 'fast-check';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { appendValue, removeValue, setValue } from './json-edit';

test.each([
  ['{\n\t"a": 1 // one\n}\n', '{\n\t"a": 1, // one\n\t"b": {\n\t\t"c": ["x"]\n\t}\n}\n'],
  [
    '{\r\n  "b": {\r\n    "z": 1,\r\n  },\r\n}',
    '{\r\n  "b": {\r\n    "z": 1,\r\n    "c": ["x"],\r\n  },\r\n}',
  ],
  ['{ "b": { "z": [1,2] } }', '{ "b": { "z": [1,2], "c": ["x"] } }'],
  ['{\n  // none yet\n}', '{\n  // none yet\n  "b": {\n    "c": ["x"]\n  }\n}'],
  ['{"b": {"c": 1 /* old */}}', '{"b": {"c": ["x"] /* old */}}'],
  ['', '{\n  "b": {\n    "c": ["x"]\n  }\n}\n'],
])('%j keeps its style', (before, after) => {
  expect(setValue(before, ['b', 'c'], ['x'])).toBe(after);
});

test.each([55, 58, 66])('a list of %i characters is laid out as Prettier would', async (length) => {
  const list = ['x'.repeat(length - 9), 'y'];
  const text = setValue('{\n  "a": {\n    "z": 1\n  }\n}\n', ['a', 'b', 'inputs'], list);
  expect(await format(text, { parser: 'json' })).toBe(text);
});

test('any edit gives JSON with just that change', () => {
  const value = fc.jsonValue({ maxDepth: 2 }).map((json) => JSON.parse(JSON.stringify(json)));
  fc.assert(
    fc.property(
      fc.array(value, { maxLength: 2 }),
      value,
      fc.constantFrom(0, 2, '\t'),
      (list, added, indent) => {
        const text = JSON.stringify({ list }, null, indent);
        expect(JSON.parse(appendValue(text, ['list'], added))).toEqual({ list: [...list, added] });
        expect(JSON.parse(setValue(text, ['a', 'b'], added))).toEqual({ list, a: { b: added } });
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ['{ "a": [1, 2] }', ['a', 0], '{ "a": [2] }'],
  ['{ "a": [1, 2] }', ['a', 1], '{ "a": [1] }'],
  ['{\n  "a": 1, // one, two\n  "b": 2\n}', ['b'], '{\n  "a": 1 // one, two\n}'],
  ['{\n  "a": 1,\n  "b": 2,\n}', ['a'], '{\n  "b": 2,\n}'],
  ['{\n  // mine\n  "a": 1 }', ['a'], '{\n  // mine\n  }'],
])('removes from %j the value at %j', (text, path, expected) => {
  expect(removeValue(text, path)).toBe(expected);
});
