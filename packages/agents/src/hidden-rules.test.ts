import { ctx, folderWith, monorepo, write } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { Instructions } from './agent/instructions';
import { hiddenRules } from './hidden-rules';

const TREE = { 'opencode.json': {}, 'CLAUDE.md': '# Rules\n\nNever round money.\n' };

test.each([
  [{}, ['opencode']],
  [
    { '.codex/config.toml': 'project_doc_fallback_filenames = ["CLAUDE.md"]' },
    ['codex', 'opencode'],
  ],
  [{ 'opencode.json': null }, []],
  [{ 'opencode.json': { instructions: ['CLAUDE.md'] } }, []],
  [{ 'CLAUDE.md': '# Claude\n\n<!-- A bridge -->\n@AGENTS.md\n' }, []],
  [{ 'AGENTS.md': 'Never round money.\n' }, []],
  [{ 'AGENTS.md': 'Read CLAUDE.md first.\n' }, []],
])('with %j, an AGENTS.md hides rules from %j', async (tree, agents) => {
  const root = folderWith({ 'package.json': {}, 'AGENTS.md': 'Other\n', ...TREE });
  write(root, tree);
  const hidden = hiddenRules(new Instructions(await readWorkspace(root)), ['AGENTS.md']);
  expect(hidden.map(({ subject }) => subject)).toEqual(agents);
});

test('the first index warns of it, and from then on the check', () => {
  const root = folderWith(monorepo({ a: {} }, TREE));
  const said = 'opencode does not read it, because of AGENTS.md';
  expect(ctx(root, 'index').stderr).toContain(`CLAUDE.md: ${said}`);
  expect(ctx(root, 'index').stderr).not.toContain(said);
  expect(ctx(root, 'check').stdout).toContain(`warning not-loaded: ${said}`);
});
