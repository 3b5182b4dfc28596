import { graphOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('files have kinds', async () => {
  const kinds = {
    'src/a.ts': 'source',
    'src/app/app.config.ts': 'source',
    'app/api/test/route.ts': 'source',
    'test/offered.ts': 'source',
    'main.go': 'source',
    'src/a.spec.tsx': 'test',
    'src/a.test-d.ts': 'test',
    'test/plain.js': 'test',
    'checks/a.check.ts': 'test',
    'src/slow.test.ts': 'support',
    'test/site/app/about/page.tsx': 'support',
    'test/helper.js': 'support',
    'src/__mocks__/a.ts': 'support',
    'src/a.stories.tsx': 'support',
    'test/fixtures/a.test.ts': 'support',
    'vite.config.ts': 'config',
    'src/logo.svg': 'asset',
  };
  const graph = await graphOf({
    ...Object.fromEntries(Object.keys(kinds).map((path) => [path, ''])),
    'package.json': { name: 'a', exports: { './test': './test/offered.ts' } },
    'test/plain.js': "describe.each([1])('a', () => {});",
    'ctx.config.yaml': 'tests: ["**/*.check.ts", "!**/slow.*"]',
  });
  expect(
    Object.fromEntries(Object.keys(kinds).map((path) => [path, graph.files.get(path).kind])),
  ).toEqual(kinds);
});
