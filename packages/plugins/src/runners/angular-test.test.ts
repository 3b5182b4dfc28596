import { suitesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test.each([
  [
    "the specs of a project's source root",
    { test: 'ng test shop' },
    {
      'angular.json': {
        projects: {
          shop: {
            sourceRoot: 'shop/src',
            architect: {
              test: { builder: '@angular/build:karma', options: { exclude: ['**/old/**'] } },
            },
          },
        },
      },
    },
    'shop/src/a.spec.ts shop/src/old/b.spec.ts other/c.spec.ts',
    ['Angular test: shop/src/a.spec.ts'],
  ],
])('takes %s', async (_, scripts, tree, paths, expected) => {
  expect(await suitesOf(scripts, tree, paths)).toEqual(expected);
});
