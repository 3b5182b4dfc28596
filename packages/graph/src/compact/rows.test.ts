import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellOf, idIn, relationOf, Rows } from './rows';

const WIDTH = 6;
const cell = fc.tuple(fc.nat(WIDTH - 1), fc.nat(3)).map(([id, flags]) => cellOf(id, flags));
const listsOf = (rows, count) => Array.from({ length: count }, (_, row) => rows.map(row, Number));

test('a relation has each edge once, in order, at both ends, with the flags that all its copies have', () => {
  fc.assert(
    fc.property(fc.array(fc.array(cell)), (lists) => {
      const flagsOf = (row, id) =>
        lists[row].filter((each) => idIn(each) === id).map((each) => each & 3);
      const edge = (row, id, far) =>
        flagsOf(row, id).length === 0
          ? []
          : cellOf(
              far,
              flagsOf(row, id).reduce((a, b) => a & b),
            );
      const ids = [...Array(WIDTH).keys()];
      const relation = relationOf(Rows.of(lists), WIDTH);
      expect(listsOf(relation.out, lists.length)).toEqual(
        lists.map((_, row) => ids.flatMap((id) => edge(row, id, id))),
      );
      expect(listsOf(relation.in, WIDTH)).toEqual(
        ids.map((id) => lists.flatMap((_, row) => edge(row, id, row))),
      );
    }),
    { seed: 1 },
  );
});
