import { expect, test } from 'vitest';
import { loadedBy } from '../__tests__/loading';
import { gemini } from './gemini';

test.each([
  [
    'GEMINI.md alone',
    { 'GEMINI.md': '' },
    [['GEMINI.md'], [], ['AGENTS.md', 'a/AGENTS.md', 'a/b/AGENTS.md']],
  ],
  [
    'nothing by the settings of a folder above',
    { '.gemini/settings.json': { context: { fileName: ['AGENTS.md'] } } },
    [[], [], ['AGENTS.md', 'a/AGENTS.md', 'a/b/AGENTS.md']],
  ],
  [
    'the names in its settings',
    { 'a/.gemini/settings.json': { context: { fileName: ['AGENTS.md'] } } },
    [['AGENTS.md', 'a/AGENTS.md'], ['a/b/AGENTS.md'], []],
  ],
])('Gemini CLI loads %s', async (_, tree, expected) => {
  expect(await loadedBy(gemini, tree)).toEqual(expected);
});
