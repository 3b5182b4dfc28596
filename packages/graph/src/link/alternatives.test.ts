/** Re-exports of a specifier that means several files, and namespaces that are taken whole. */

import { fileOf, graphOf, usesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

const CLOCKS = {
  'package.json': { imports: { '#clock': { demo: './frozen.js', default: './real.js' } } },
  'real.js': 'export const now = 1; export const zone = 1;',
  'frozen.js': 'export const now = 2; export const advance = 2;',
  'outer.js': "export * from './barrel.js';",
};
const BOTH = ['frozen.js#now', 'real.js#now'];

test.each([
  ["export { now } from '#clock';", "import { now } from './outer.js';", BOTH],
  ["export { now as at } from '#clock';", "import { at } from './outer.js';", BOTH],
  ["import { now } from '#clock'; export { now };", "import { now } from './outer.js';", BOTH],
  ["export * from '#clock';", "import { now } from './outer.js';", BOTH],
  ["export * as clock from '#clock';", "import { clock } from './outer.js'; clock.now;", BOTH],
  ["module.exports = require('#clock');", "const { now } = require('./barrel.js');", BOTH],
  ["exports.now = require('#clock').now;", "const { now } = require('./barrel.js');", BOTH],
  ["export * from '#clock';", "import { advance } from './outer.js';", ['frozen.js#advance']],
  [
    "export * from '#clock'; export const now = 3;",
    "import { now } from './outer.js';",
    ['barrel.js#now'],
  ],
  [
    "export * from '#clock'; export * from './outer.js';",
    "import { now } from './outer.js';",
    BOTH,
  ],
  [
    "export * as clock from '#clock';",
    "import { clock } from './outer.js'; clock.zone;",
    ['real.js#zone'],
  ],
  [
    "export * from '#clock';",
    "import * as all from './outer.js'; use(all);",
    ['frozen.js#advance', ...BOTH, 'real.js#zone'],
  ],
])('%s then %s', async (barrel, user, uses) => {
  const graph = await graphOf({ ...CLOCKS, 'barrel.js': barrel, 'user.js': user });
  expect(usesOf(graph, 'user.js')).toEqual(uses);
  expect(fileOf(graph, 'user.js').missing).toEqual([]);
});

test('loading a barrel runs each file that it may re-export', async () => {
  const graph = await graphOf({
    ...CLOCKS,
    'barrel.js': "export * from '#clock';",
    'user.js': "import './barrel.js';",
  });
  expect(fileOf(graph, 'user.js').loads).toEqual(['barrel.js', 'frozen.js', 'real.js']);
});

test.each([
  ['page.html', '<script type="module">import * as kit from "./kit.js"; self.kit = kit;</script>'],
  ['page.html', '<script type="module">import { saw } from "./kit.js"; saw();</script>'],
  ['page.html', '<script>import("./kit.js").then(show);</script>'],
  ['load.js', "show(jiti('./kit.js'));"],
])('%s takes only what a module exports: %s', async (path, text) => {
  const graph = await graphOf({
    [path]: text,
    'kit.js': "export { saw } from './tools.js';",
    'tools.js': "export * from './saw.js'; export * from './drill.js';",
    'saw.js': 'export const saw = 1;',
    'drill.js': 'export const drill = 1;',
  });
  expect(usesOf(graph, path)).toEqual(['saw.js#saw']);
  expect(fileOf(graph, path).loads).toEqual([]);
});

test("a page's script that does not parse still loads what it names", async () => {
  const graph = await graphOf({
    'page.html': '<script type="module">{% if a %} import "./a.js"; {% endif %}</script>',
    'a.js': '',
  });
  expect(fileOf(graph, 'page.html').loads).toEqual(['a.js']);
  expect(graph.warnings).toEqual([]);
});
