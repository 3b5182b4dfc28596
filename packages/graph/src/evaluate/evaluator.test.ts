import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { graphAt, graphOf } from '@ctxgraph/graph-testing';
import { folderWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

async function suiteFor(config, tree = {}) {
  const { suites } = await graphOf({
    'package.json': { scripts: { test: 'vitest' } },
    'vitest.config.ts': config,
    ...Object.fromEntries(['a.test.js', 'x/one.js', 'y/two.js'].map((path) => [path, ''])),
    ...tree,
  });
  return [suites[0].tests.join(' '), suites[0].unread?.keys];
}

test.each([
  "const include = ['x', 'y'].map((name) => name + '/*'); export default { test: { include } } satisfies object;",
  "const config = { test: { include: [] } }; for (const name of ['x', 'y']) config.test.include.push(`${name}/*`); module.exports = config;",
  "import folders from './folders.json'; export default async () => ({ test: { include: Object.keys(folders).map((name) => glob(name)) } }); function glob(name, end = '/*') { return name + end; }",
  "import path from 'node:path'; const { dirname } = import.meta; export default { test: { include: [path.join(dirname, '{x,y}', '*')] } };",
  "import { isBig } from 'outside'; export default { test: { include: isBig() ? ['x/*'] : ['y/*'] } };",
  "export { default } from './shared';",
])('reads %s', async (config) => {
  const tree = {
    'folders.json': { x: 1, y: 1 },
    'shared.cjs': "exports.default = { test: { include: ['[xy]/*'] } };",
  };
  expect(await suiteFor(config, tree)).toEqual(['x/one.js y/two.js', undefined]);
});

test.each([
  "import base from 'outside'; export default { test: { ...base.test } };",
  'const loop = () => loop(); export default { test: { include: loop() } };',
  "let list = ['x/*']; const grow = (n) => { list = [...list, ...list]; grow(); grow(); }; grow(); export default { test: { include: list } };",
  'export default { test: { include: [ };',
])('says that it cannot read %s', async (config) => {
  expect(await suiteFor(config)).toEqual(['a.test.js', expect.arrayContaining(['include'])]);
});

test('runs nothing, and reaches nothing of its own process', async () => {
  const root = folderWith({
    'package.json': { scripts: { test: 'vitest' } },
    'vitest.config.js': `require('fs').writeFileSync(__dirname + '/made', '');
      ({}).__proto__.polluted = 1; ({}).constructor.prototype.polluted = 1; [].map.constructor('globalThis.polluted = 1')();`,
  });
  await graphAt(root);
  expect([existsSync(join(root, 'made')), {}.polluted, globalThis.polluted]).toEqual([
    false,
    undefined,
    undefined,
  ]);
});
