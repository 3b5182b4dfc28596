import { entriesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('what bin and scripts run, and not what they read or write', async () => {
  expect(
    await entriesOf('a', 'src/cli.ts src/server.ts src/trace.js src/linted.ts src/made.ts', {
      'package.json': {
        bin: { shop: 'dist/cli.js' },
        scripts: {
          start: "NODE_OPTIONS='-r ./src/trace.js' node dist/server",
          make: 'gen --output src/made.ts && gen --outFile=src/made.ts && gen -o src/made.ts',
          lint: 'eslint src/linted.ts',
        },
      },
    }),
  ).toEqual([
    'src/cli.ts: command shop',
    'src/server.ts: run by the script start',
    'src/trace.js: run by the script start',
  ]);
});

test.each([
  'pnpm --filter @lib/db exec tsx fill.ts',
  'pnpm -F db... exec tsx fill.ts',
  'pnpm --filter=./db tsx fill.ts',
  'pnpm -C db exec tsx fill.ts',
  'yarn workspace @lib/db tsx fill.ts',
  'npm exec -w @lib/db -- tsx fill.ts',
])('a command runs in the package that it names: %s', async (command) => {
  const entries = (tree: object): Promise<string[]> =>
    entriesOf('a', 'fill.ts db/fill.ts', { 'db/package.json': { name: '@lib/db' }, ...tree });
  const root = { name: 'lib', workspaces: ['db'] };
  expect(await entries({ 'package.json': { ...root, scripts: { fill: command } } })).toEqual([
    'db/fill.ts: run from the root by the script fill',
  ]);
  expect(await entries({ 'package.json': root, Makefile: `fill:\n\t${command}\n` })).toEqual([
    'db/fill.ts: run by Makefile',
  ]);
});
