import { expect, test } from 'vitest';
import { anyOf } from './any-of';
import { comparer } from './compare';
import type { Package } from './lockfile';

/** Copies of one version, each with its own peer, which depends on it in turn. */
function copies(...peers: string[]): Package | undefined {
  return anyOf(
    peers.map((version) => {
      const peer: Package = { name: 'peer', version, dependencies: () => new Map([['ui', copy]]) };
      const copy: Package = {
        name: 'ui',
        version: '1',
        dependencies: () => new Map([['peer', peer]]),
      };
      return copy;
    }),
  );
}

test('the order and the number of the copies are no change', () => {
  expect(comparer()('ui', copies('1', '2'), copies('2', '1', '1'))).toBeUndefined();
});

test('a change below any copy is one', () => {
  expect(comparer()('ui', copies('1', '2'), copies('1', '3'))?.through).toEqual({
    name: 'peer',
    before: '1 or 2',
    after: '1 or 3',
  });
});
