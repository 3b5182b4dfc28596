import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY } from '@ctxgraph/testing';
import { closure } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';

/** Everything that a chunk of the bundle loads before it runs. */
function loadedBy(prefix) {
  const dist = join(REPOSITORY, 'dist');
  const start = readdirSync(dist).filter((name) => name.startsWith(prefix));
  expect(start).not.toEqual([]);
  const textOf = (name) => readFileSync(join(dist, name), 'utf8');
  const imported = (name) =>
    [...textOf(name).matchAll(/^import .* from "\.\/(.+)";$/gm)].map(([, chunk]) => chunk);
  return [...closure(start, imported)].map(textOf).join('');
}

test.each([
  ['index-documents-', ['markdown-it', '@modelcontextprotocol', 'zod']],
  ['update-documents-', ['@modelcontextprotocol', 'zod']],
  ['answer-alone-', ['@modelcontextprotocol', 'zod']],
])('%s starts without %j', (chunk, libraries) => {
  const text = loadedBy(chunk);
  expect(text).toContain('node_modules/picomatch/');
  expect(libraries.filter((name) => text.includes(`node_modules/${name}/`))).toEqual([]);
});

test('ctx.js, which is all that a served hook loads, holds no library', () => {
  expect(loadedBy('ctx.js')).not.toMatch(/^\/\/ .*node_modules\//m);
});
