import { entriesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('the source of the main file', async () => {
  expect(
    await entriesOf('a', 'src/extension.ts', {
      'package.json': { engines: { vscode: '^1.90.0' }, main: './out/extension.js' },
    }),
  ).toEqual(['src/extension.ts: VS Code extension']);
});
