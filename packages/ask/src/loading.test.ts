import { folderWith } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { Instructions } from './loading';

const TREE = {
  'package.json': {},
  'AGENTS.md': 'root\n',
  'a/AGENTS.md': 'a\n',
  'a/b/AGENTS.md': 'b\n',
  'c/AGENTS.md': 'c\n',
};

async function loading(agent, tree = {}) {
  const { files, onDemand, neverLoaded } = new Instructions(
    await readWorkspace(folderWith({ ...TREE, ...tree })),
  )[agent]('a');
  return [
    files.map(({ path, overLimit }) => path + (overLimit ? '!' : '')),
    onDemand,
    neverLoaded.map(({ path }) => path),
  ];
}

test.each([
  ['codex', {}, [['AGENTS.md', 'a/AGENTS.md'], [], ['a/b/AGENTS.md']]],
  [
    'codex',
    { 'a/AGENTS.override.md': '' },
    [['AGENTS.md', 'a/AGENTS.override.md'], [], ['a/AGENTS.md', 'a/b/AGENTS.md']],
  ],
  [
    'codex',
    { 'AGENTS.md': 'x'.repeat(32 * 1024 - 1) },
    [['AGENTS.md', 'a/AGENTS.md!'], [], ['a/b/AGENTS.md']],
  ],
  ['claude', {}, [['AGENTS.md', 'a/AGENTS.md'], ['a/b/AGENTS.md'], []]],
  [
    'claude',
    { 'CLAUDE.local.md': 'x\n'.repeat(201) },
    [['CLAUDE.local.md!'], [], ['AGENTS.md', 'a/AGENTS.md', 'a/b/AGENTS.md']],
  ],
  [
    'claude',
    {
      'CLAUDE.md': 'See @AGENTS.md, @.env and `@c/AGENTS.md`.',
      '.env': '',
      'a/b/CLAUDE.md': '@AGENTS.md',
    },
    [['CLAUDE.md', 'AGENTS.md'], ['a/b/CLAUDE.md', 'a/b/AGENTS.md'], ['a/AGENTS.md']],
  ],
  [
    'gemini',
    { 'GEMINI.md': '' },
    [['GEMINI.md'], [], ['AGENTS.md', 'a/AGENTS.md', 'a/b/AGENTS.md']],
  ],
  [
    'gemini',
    { '.gemini/settings.json': { context: { fileName: ['AGENTS.md'] } } },
    [['AGENTS.md', 'a/AGENTS.md'], ['a/b/AGENTS.md'], []],
  ],
])('%s, case %#', async (agent, tree, expected) => {
  expect(await loading(agent, tree)).toEqual(expected);
});
