import { expect, test } from 'vitest';
import { fileOf, graphOf } from '../__tests__/graphs';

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
