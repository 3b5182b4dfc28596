import { join } from 'node:path';
import { folderWith } from '@ctxgraph/testing';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { SourceMaps } from './source-maps';

const SOURCE = `export function total(prices: number[]): number {
  let sum = 0;
  for (const price of prices) sum += price * 2;
  return Math.round(sum);
}
`;

function follow(edit, options = {}) {
  const root = folderWith({ 'a.ts': SOURCE });
  const { code } = transformSync(SOURCE, {
    loader: 'ts',
    sourcefile: 'a.ts',
    sourcemap: 'inline',
    ...options,
  });
  return new SourceMaps().follow(join(root, 'a.js'), edit(code), 0);
}

test.each([{}, { minify: true }])('a map leads to its source: %o', (options) => {
  const { sources, points } = follow((code) => code, options);

  expect(sources).toEqual([{ path: expect.stringMatching(/a\.ts$/), text: SOURCE }]);
  expect(points.map(([, { line }]) => line)).toEqual(expect.arrayContaining([0, 1, 2, 3]));
});

test.each([
  ['the code has moved since it was made', (code) => `first();\nsecond();\n${code}`],
  ['it is damaged', (code) => code.replace('base64,', 'base64,AAAA')],
  ['it is on the web', (code) => code.replace(/data:.*/, 'https://example.com/a.js.map')],
  ['its file is missing', (code) => code.replace(/data:.*/, 'a.js.map')],
])('a map is not followed if %s', (_, edit) => {
  expect(follow(edit)).toBeUndefined();
});
