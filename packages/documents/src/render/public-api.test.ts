import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { documentsOf } from '../__tests__/indexing';

const SOURCE = 'export const taken = 1;\n/** Has a comment. */\nexport const told = 2;\n';

async function indexWith(source, files = {}) {
  const written = await documentsOf(
    monorepo(
      { lib: { main: 'index.ts' }, app: {} },
      {
        'packages/lib/index.ts': source,
        'packages/app/main.ts': "import { taken } from '../lib';\ntaken;",
        ...files,
      },
    ),
  );
  return written['packages/lib/INDEX.md'];
}

test('an export with no comment and no user is left out, and the index says so', async () => {
  const index = await indexWith(`${SOURCE}export const bare = 3;`);
  expect(index).toMatch(/- `taken` .*\n- `told` .*\n- Not listed: exports with no comment/);
  expect(index).not.toContain('`bare`');
  expect(await indexWith(SOURCE)).not.toContain('Not listed');
});

test('a file outside every project is a user', async () => {
  const index = await indexWith(`${SOURCE}export const bare = 3;`, {
    'scripts/seed.ts': "import { bare } from '../packages/lib';\nbare;",
  });
  expect(index).toContain('- `bare` ');
});

test.each([
  ['main.ts', true],
  ['main.test.ts', false],
])('a namespace that %s passes on makes a possible user: %j', async (name, expected) => {
  const index = await indexWith(SOURCE, {
    [`packages/app/other/${name}`]: "import * as lib from '../../lib';\nspyOn(lib, 'taken');",
  });
  expect(index.includes('May be used by `app`')).toBe(expected);
});

test('a member of an exported namespace is not said to be in no entry point', async () => {
  const index = await indexWith(`${SOURCE}export * as Tax from './tax';`, {
    'packages/lib/tax.ts': "export * from './rate';",
    'packages/lib/rate.ts': 'export const rate = 1;',
    'packages/lib/inner.ts': 'export const inner = 1;',
    'packages/app/other.ts':
      "import { Tax } from '../lib'; import { inner } from '../lib/inner'; run(Tax.rate, inner);",
  });
  expect(index).toContain('`rate` (value, `rate.ts`, in `Tax`)');
  expect(index).toContain('`inner` (value, `inner.ts`, in no entry point)');
});
