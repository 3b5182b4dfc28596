import { expect, test } from 'vitest';
import { loadedBy } from '../__tests__/loading';
import { opencode } from './opencode';

test.each([
  ['no CLAUDE.md while there is an AGENTS.md', { 'AGENTS.md': null }, ['a/AGENTS.md']],
  ['CLAUDE.md otherwise', { 'AGENTS.md': null, 'a/AGENTS.md': null }, ['CLAUDE.md']],
  [
    'what its settings list',
    {
      'opencode.jsonc': '// Ours\n{ "instructions": ["./CLAUDE.md", "docs/*.md"] }',
      'docs/a.md': '',
    },
    ['AGENTS.md', 'a/AGENTS.md', 'CLAUDE.md', 'docs/a.md'],
  ],
])('opencode loads %s', async (_, tree, expected) => {
  expect((await loadedBy(opencode, { 'CLAUDE.md': 'mine', ...tree }))[0]).toEqual(expected);
});
