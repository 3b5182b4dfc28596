import { importedBy } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test("module-resolver's aliases", async () => {
  const tree = {
    '.babelrc': { plugins: [['module-resolver', { alias: { '^@my/(.+)': './src/\\1' } }]] },
    'a.js': "import '@my/b';",
  };
  expect(await importedBy('a.js', 'src/b.js', tree)).toBe('src/b.js');
});
