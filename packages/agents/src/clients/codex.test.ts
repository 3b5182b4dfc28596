import { expect, test } from 'vitest';
import { loadedBy } from '../__tests__/loading';
import { codex } from './codex';

test.each([
  ['the chain down to its folder', {}, [['AGENTS.md', 'a/AGENTS.md'], [], ['a/b/AGENTS.md']]],
  [
    'an override instead',
    { 'a/AGENTS.override.md': '' },
    [['AGENTS.md', 'a/AGENTS.override.md'], [], ['a/AGENTS.md', 'a/b/AGENTS.md']],
  ],
  [
    '32 KiB, and cuts the nearest file',
    { 'AGENTS.md': 'x'.repeat(32 * 1024 - 1) },
    [['AGENTS.md', 'a/AGENTS.md!'], [], ['a/b/AGENTS.md']],
  ],
])('Codex loads %s', async (_, tree, expected) => {
  expect(await loadedBy(codex, tree)).toEqual(expected);
});

test('Codex goes by project_doc_max_bytes', async () => {
  const tree = { '.codex/config.toml': 'project_doc_max_bytes = 6\n' };
  expect((await loadedBy(codex, tree))[0]).toEqual(['AGENTS.md', 'a/AGENTS.md!']);
});

test('Codex takes the first fallback name in a folder without an AGENTS.md', async () => {
  const tree = {
    '.codex/config.toml': `project_doc_fallback_filenames = [\n  # "OLD.md",\n  'TEAM.md', "CLAUDE.md",\n]\n`,
    'AGENTS.md': null,
    'OLD.md': 'old',
    'CLAUDE.md': 'root',
    'a/TEAM.md': 'hidden',
  };
  expect((await loadedBy(codex, tree))[0]).toEqual(['CLAUDE.md', 'a/AGENTS.md']);
});
