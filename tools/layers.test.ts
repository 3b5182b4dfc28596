import { join } from 'node:path';
import { REPOSITORY } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { faultOf } from './layers';

const isAllowed = (file, specifier) =>
  faultOf(join(REPOSITORY, 'packages', file), specifier) === undefined;

test.each([
  ['graph/src/link/a.ts', '../parse/b', true],
  ['graph/src/parse/a.ts', '../link/b', false],
  ['graph/src/parse/a.test.ts', '../link/b', true],
  ['graph/src/caching/a.ts', '../analyse', false],
  ['graph/src/new/a.ts', '../parse/b', false],
  ['graph/src/join/a.ts', '@ctxgraph/plugins', true],
  ['graph/src/parse/a.ts', '@ctxgraph/plugins', false],
  ['plugins/src/runners/a.ts', '@ctxgraph/graph', false],
  ['plugins/src/ecosystems/go/a.ts', '../shared/b', true],
  ['plugins/src/ecosystems/go/a.ts', '../cargo/b', false],
  ['ask/src/a.ts', '../../graph/src/analyse', false],
  ['ask/src/a.ts', '@ctxgraph/testing', false],
])('%s may import %s: %j', (file, specifier, expected) => {
  expect(isAllowed(file, specifier)).toBe(expected);
});
