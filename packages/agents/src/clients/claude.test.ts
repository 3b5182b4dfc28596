import { expect, test } from 'vitest';
import { loadedBy } from '../__tests__/loading';
import { claude } from './claude';

test.each([
  [
    'AGENTS.md where there is no CLAUDE.md',
    {},
    [['AGENTS.md', 'a/AGENTS.md'], ['a/b/AGENTS.md'], []],
  ],
  [
    'no AGENTS.md beside a file of its own',
    { 'CLAUDE.local.md': 'x\n'.repeat(201) },
    [['CLAUDE.local.md!'], [], ['AGENTS.md', 'a/AGENTS.md', 'a/b/AGENTS.md']],
  ],
  [
    'no import from above its folder, in code or of a secret',
    {
      'CLAUDE.md': 'See @AGENTS.md, @.env and `@c/AGENTS.md`.',
      '.env': '',
      'a/b/CLAUDE.md': '@AGENTS.md',
    },
    [['CLAUDE.md'], ['a/b/CLAUDE.md', 'a/b/AGENTS.md'], ['AGENTS.md', 'a/AGENTS.md']],
  ],
])('Claude Code loads %s', async (_, tree, expected) => {
  expect(await loadedBy(claude, tree)).toEqual(expected);
});
