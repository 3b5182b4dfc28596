import { entriesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test("the inputs of a bundler and of a worker's config", async () => {
  expect(
    await entriesOf('a', 'src/a.ts src/b.ts', {
      'tsup.config.ts': "export default { entry: { a: 'src/a.ts' } };",
      'wrangler.toml': 'main = "src/b.ts"',
    }),
  ).toEqual(['src/a.ts: input of tsup.config.ts', 'src/b.ts: input of wrangler.toml']);
});
