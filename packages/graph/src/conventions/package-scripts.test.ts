import { expect, test } from 'vitest';
import { entriesOf } from '../__tests__/graphs';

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
