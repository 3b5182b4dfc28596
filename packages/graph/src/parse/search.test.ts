import fc from 'fast-check';
import { expect, test } from 'vitest';
import { moduleOf } from '../__tests__/modules';
import { holds, holdsWhole, matchesOf } from './search';

const textOf = (letters: string, minLength: number, maxLength: number) =>
  fc.array(fc.constantFrom(...letters), { minLength, maxLength }).map((each) => each.join(''));

test('the fast searches find what the plain ones do', () => {
  fc.assert(
    fc.property(textOf('eQ$ é', 0, 30), textOf('eQ', 1, 9), fc.nat(9), (start, word, kept) => {
      const text = start + word.slice(0, kept);
      expect(holds(text, word)).toBe(text.includes(word));
      expect(holdsWhole(text, word)).toBe(text.split(/[^\w$]/).includes(word));
      expect(matchesOf(/e+Q/g, text)).toEqual([...text.matchAll(/e+Q/g)]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a member that starts like a known one is not passed over', () => {
  const code = "import * as ns from './a'; ns.one; ns.one; ns.ones; ns.oneé; ns.one\\u0078;";
  expect(moduleOf('a.ts', code).imports[0].names).toEqual([
    { name: '*', members: ['one', 'ones', 'oneé', 'onex'] },
  ]);
});

test('a member that was seen in a type still shows a use as a value', () => {
  const code = "import * as ns from './a'; let a: typeof ns.one = ns.one;";
  expect(moduleOf('a.ts', code).imports[0].names).toEqual([{ name: '*', members: ['one'] }]);
});
