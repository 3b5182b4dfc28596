import { folderWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { graphAt, SHOP } from './__tests__/asking';
import { asDot, asMermaid, diagramOf } from './diagram';

test('projects are coloured by risk', async () => {
  const lines = asMermaid(diagramOf(await graphAt(folderWith(SHOP)))).split('\n');
  expect(lines.slice(0, 4)).toEqual([
    'flowchart LR',
    '  n0["app<br>low"]:::low',
    '  n1["lib<br>medium"]:::medium',
    '  n0 --> n1',
  ]);
});

test('a file in focus stands between its users and what it uses', async () => {
  const dot = asDot(
    diagramOf(await graphAt(folderWith(SHOP)), { name: '', paths: ['packages/app/src/pay.ts'] }),
  );
  expect(dot.match(/.* -> .*/g)).toEqual([
    '  "packages/app/src/pay.ts" -> "packages/lib/src/tax.ts";',
    '  "packages/app/src/pay.test.ts" -> "packages/app/src/pay.ts";',
  ]);
});
