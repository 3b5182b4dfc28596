import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parseSync } from 'oxc-parser';
import { beforeAll, expect, test } from 'vitest';
import { PARSE_RULES } from '../join/parse-rules';
import { LazyNode } from './lazy-node';
import { parseRaw } from './lazy-tree';
import { parseModule, parseModuleWhole } from './parse-module';
import { parseScript } from './syntax';

const AWKWARD: Record<string, string> = {
  'script.js': `#!/usr/bin/env node
/** Größe 😀 of things. */

const { é } = require('./é'), n = 1n, tools = require('./tools');
function run() { 'use strict'; return { [tools.key]: tools.a, ...tools.b, get c() { return require('./c').d; } }; }
if (n) { exports.run = run; } else { module.exports = { run, /** Kept. */ é, ...require('./rest') }; }`,
  'letters.ts': `import * as ns from './😀';
import * as more from './more';
/** Ünï. */
export const b = () => { ns.one; ns.oneé; ns.on\\u0065s; 'ns.two'; return [/\\u{1F600}/u, , { é: \`😀\${more.x}\` }]; };`,
  'types.ts': `import { A, B, type C } from './types';
import * as z from 'zod';
export type T = { a: A; b(): typeof B.x; [key: string]: C.D | import('./e').F.G };
export namespace N { export const n = { s: z.string, t: null as z.Type }; }
declare global { interface Shop { a: { b: A } } }`,
  'decorated.ts': `import { Controller, Get } from '@nestjs/common';
import { Orders, mark } from './orders';
@Controller({ path: 'orders' })
export class A { constructor(readonly orders: Orders) {} @Get(':id') one() { @mark.it class B {} return B; } }`,
  'view.tsx': `import * as ui from './ui';
import { Row, rows } from './rows';
export default function View() { return <ui.List style={{ gap: ui.gap }}>é {rows.map((row) => { return <Row {...row} />; })}</ui.List>; }`,
  'routes.js': `import express from 'express';
export function make() { const app = express(); { app.get('/a', () => {}); } return { migrations: { directory: './db' }, app }; }`,
  'a.test.ts': `import { sum } from './sum';
vi.mock('./db', () => { return { ...vi.importActual('./db') }; });
describe('sum', () => { it('adds', async () => { const { a } = await import('./a'); fetch('/api/sum'); }); });`,
  'flow.js': `// @flow\nimport * as a from './a';\nexport function f(x: { b: number }) { return a.b; }`,
  'broken.ts': `import { a } from './a';\nexport function f() { a.b(; require('./c'); }\nexport const g = { a };`,
  'Two.vue': `<script>export default { data() { return require('./a').b; } }</script>
<script setup>import c from './c'; function d() { import('./e').then((e) => { e.f; }); }</script>`,
};

function expectAgreement(path: string, text: string): void {
  const [lazy, whole] = [parseModule, parseModuleWhole].map((parse) =>
    JSON.stringify(parse(path, text, PARSE_RULES)),
  );
  expect(lazy, path).toBe(whole);
}

/** JSON, with every lazy node built. */
function unfolded(tree: unknown): unknown {
  const LISTS = {
    BlockStatement: 'body',
    ObjectExpression: 'properties',
    TSTypeLiteral: 'members',
  };
  const json = JSON.stringify(tree, (_, value: unknown) => {
    if (!(value instanceof LazyNode)) return typeof value === 'bigint' ? String(value) : value;
    const { type, start, end } = value;
    return { type, start, end, [LISTS[type]]: value[LISTS[type]] };
  });
  return JSON.parse(json);
}

// The first files of a run are parsed whole.
beforeAll(() => {
  parseModule('long.ts', 'step();\n'.repeat(5000), PARSE_RULES);
});

test('a block stays unbuilt, and cannot be read after the next parse', () => {
  const script = { text: '{ a(); }', lang: 'ts', offset: 0, exports: true } as const;
  const [block] = parseScript(script, true).program.body;
  expect(block).toBeInstanceOf(LazyNode);
  parseScript(script);
  expect(() => block.body).toThrow('after the next parse');
});

test.each(Object.entries(AWKWARD))("%s has the tree of oxc's public parser", (path, text) => {
  const options = { lang: path.endsWith('.js') ? 'jsx' : 'tsx', preserveParens: false } as const;
  const { program, comments } = parseSync('script', text, options);
  for (const isLazy of [true, false]) {
    const raw = parseRaw(text, options, isLazy);
    expect(unfolded([raw.program, raw.comments])).toEqual(unfolded([program, comments]));
  }
  expectAgreement(path, text);
});

test('a lazy and a whole parse agree on the sources of this repository', () => {
  const packages = join(import.meta.dirname, '../../..');
  const paths = readdirSync(packages)
    .flatMap((name) => (name.includes('.') ? [] : join(packages, name, 'src')))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path)))
    .filter((path) => path.endsWith('.ts'));
  expect(paths.length).toBeGreaterThan(100);
  for (const path of paths) expectAgreement(path, readFileSync(path, 'utf8'));
});

test('a lazy and a whole parse agree on files with a part cut out or repeated', () => {
  const edits = fc.tuple(
    fc.constantFrom(...Object.entries(AWKWARD)),
    fc.nat(400),
    fc.integer({ min: -12, max: 12 }),
  );
  fc.assert(
    fc.property(edits, ([[path, text], place, shift]) => {
      // By code points, since no decoded file holds half of one.
      const letters = Array.from(text);
      const cut = place % letters.length;
      expectAgreement(
        path,
        [...letters.slice(0, cut), ...letters.slice(Math.max(0, cut + shift))].join(''),
      );
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a body that is too deep to build by recursion is still read', () => {
  const text = `function f() { ${'['.repeat(3900)}require('./c')${']'.repeat(3900)}; }`;
  expect(parseModule('deep.js', text, PARSE_RULES).imports).toMatchObject([{ specifier: './c' }]);
});
