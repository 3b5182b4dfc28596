import { readFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { graphAt, importsOf } from '@ctxgraph/graph-testing';
import { folderWith, write } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { buildGraph } from '../build-graph';

/** Files are only cached once they are older than a tick of the file system's clock. */
async function settled() {
  const root = folderWith({ 'package.json': {}, 'a.ts': "import './b';", 'b.ts': '', 'c.ts': '' });
  await setTimeout(statSync(join(root, 'c.ts')).ctimeMs % 1000 === 0 ? 2100 : 50);
  await graphAt(root);
  return root;
}

async function filesParsed(root) {
  let parsed = 0;
  await buildGraph(await readWorkspace(root), { writeCache: false, onProgress: () => parsed++ });
  return parsed;
}

test('only changed files are parsed again', async () => {
  const root = await settled();
  expect(await filesParsed(root)).toBe(0);
  write(root, { 'b.ts': 'export {};' });
  expect(await filesParsed(root)).toBe(1);
});

test('an edit that keeps size and modification time is seen', async () => {
  const root = await settled();
  const { atimeMs, mtimeMs } = statSync(join(root, 'a.ts'));
  write(root, { 'a.ts': "import './c';" });
  utimesSync(join(root, 'a.ts'), atimeMs / 1000, mtimeMs / 1000);
  expect(importsOf(await graphAt(root), 'a.ts')).toEqual(['c.ts']);
});

test.each([
  ['truncated', (bytes) => bytes.subarray(0, -9)],
  ['altered', (bytes) => bytes.toString().replace('./b', './c')],
  ['foreign', () => '{"a.ts":1}'],
])('a cache that is %s is rebuilt silently', async (_, damage) => {
  const root = await settled();
  write(root, { '.ctx/modules.cache': damage(readFileSync(join(root, '.ctx/modules.cache'))) });
  const graph = await graphAt(root);
  expect([importsOf(graph, 'a.ts'), graph.warnings]).toEqual([['b.ts'], []]);
});
