import { fileOf, graphOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test.each([
  ['tailwind.config.js', []],
  ['orm.config.js', ['orm.config.js']],
])('the files that a glob in %s matches have the users %j', async (config, users) => {
  const graph = await graphOf({
    [config]:
      "const { join } = require('path'); module.exports = { content: [join(__dirname, 'src/**/*.ts')] };",
    'src/button.ts': 'export const button = 1;',
  });
  expect(fileOf(graph, 'src/button.ts').users).toEqual(users);
});
