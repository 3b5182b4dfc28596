import { folderWith, monorepo } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { markdownTools } from './markdown-tools';

const toolsIn = async (tree, markdown = '- A line.') =>
  markdownTools(await readWorkspace(folderWith(monorepo({ a: {}, style: {} }, tree))))(
    'packages/a/INDEX.md',
    markdown,
  ).join();
const manifest = (fields) => ({ 'package.json': { workspaces: ['packages/*'], ...fields } });
const SHARED = { 'prettier.config.js': "export { default } from 'style/prettier';" };

test.each([
  ['prettier', { '.prettierrc.yaml': 'proseWrap: always' }],
  ['prettier', { 'packages/a/.prettierrc': { overrides: [{ options: { proseWrap: 'always' } }] } }],
  ['prettier', { '.oxfmtrc.json': { proseWrap: 'always' } }],
  ['prettier', manifest({ scripts: { format: 'prettier --prose-wrap=always .' } })],
  ['prettier', manifest({ prettier: '@elsewhere/style' })],
  ['prettier', { '.prettierrc': '"@elsewhere/style"\n' }],
  [
    'prettier',
    { ...SHARED, 'packages/style/prettier.js': "export default { proseWrap: 'always' };" },
  ],
  [
    'prettier',
    { ...manifest({ devDependencies: { prettier: '3.3.3' } }), '.editorconfig': 'indent_size = 4' },
  ],
  ['dprint', { 'dprint.json': { markdown: { textWrap: 'always' } } }],
  ['biome', { 'biome.json': { markdown: { formatter: { proseWrap: 'always' } } } }],
  ['markdownlint', { '.markdownlint-cli2.jsonc': '{}' }],
  ['markdownlint', { '.github/workflows/ci.yml': 'uses: DavidAnson/markdownlint-cli2-action@v20' }],
])('%s is told to skip the block with %j', async (tool, tree) => {
  expect(await toolsIn(tree)).toBe(tool);
});

test.each([
  {},
  { '.prettierrc': { proseWrap: 'preserve' } },
  { '.prettierrc': { proseWrap: 'never' } },
  { '.prettierrc': { proseWrap: 'always' }, '.prettierignore': '*.md' },
  { 'packages/style/.prettierrc': { proseWrap: 'always' } },
  { 'prettier.config.js': "import * as svelte from 'prettier-plugin-svelte';" },
  { ...SHARED, 'packages/style/prettier.js': 'export default { semi: false };' },
  { ...manifest({ devDependencies: { prettier: '3.4.0' } }), '.editorconfig': 'indent_size = 4' },
  { 'dprint.json': {}, 'biome.json': {} },
])('no tool needs telling with %j', async (tree) => {
  expect(await toolsIn(tree)).toBe('');
});

test('a table with a link is kept from any formatter in use, which would realign it', async () => {
  const table = '| a |\n| - |\n| [b](../c.md) |';
  expect([await toolsIn({ '.prettierrc': {} }, table), await toolsIn({}, table)]).toEqual([
    'prettier',
    '',
  ]);
});
