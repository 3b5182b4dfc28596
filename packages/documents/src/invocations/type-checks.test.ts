import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { documentsOf } from '../__tests__/indexing';

const SOLUTION = { files: [], references: [{ path: 'packages/a' }] };

test.each([
  [{ tsc: 'tsc' }, undefined, false],
  [{ tsc: 'tsc' }, {}, false],
  [{ tsc: 'tsc' }, { extends: './quiet' }, true],
  [{ tsc: 'tsc --noEmit' }, {}, true],
  [{ tsc: 'tsc -p quiet.json' }, undefined, true],
  [{ typecheck: 'tsc' }, {}, true],
  [{ 'test:types': 'eslint "src/**"' }, {}, false],
  [{ 'test:types': 'eslint . && tsc --noEmit' }, {}, true],
  [{ typecheck: 'tsc --noEmit' }, SOLUTION, false],
  [{ typecheck: 'tsc --noEmit' }, { ...SOLUTION, include: ['packages'] }, true],
  [{ typecheck: 'tsc -b' }, SOLUTION, true],
])('%j with the tsconfig %j is a type check: %j', async (scripts, tsconfig, expected) => {
  const written = await documentsOf(
    monorepo(
      { a: {}, b: {} },
      {
        'package.json': { workspaces: ['packages/*'], scripts },
        'quiet.json': { compilerOptions: { noEmit: true } },
        ...(tsconfig && { 'tsconfig.json': tsconfig }),
      },
    ),
  );
  expect(written['AGENTS.md'].includes('Type check')).toBe(expected);
});
