import { linkTo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { found } from '../__tests__/checking';

test.each([
  [
    { 'AGENTS.md': 'x'.repeat(32_700), 'packages/lib/AGENTS.md': `${'x'.repeat(60)}\n`.repeat(3) },
    ['over-budget packages/lib/AGENTS.md:2'],
  ],
  [{ 'AGENTS.md': 'x\n'.repeat(201) }, ['over-budget AGENTS.md:201']],
  [
    { 'AGENTS.md': 'x\n'.repeat(11), 'ctx.config.yaml': 'check: { maxLines: 10 }' },
    ['over-budget AGENTS.md:11'],
  ],
  [{ 'AGENTS.md': 'x\n'.repeat(200), '.claude/skills/a/SKILL.md': 'x\n'.repeat(300) }, []],

  [{ 'CLAUDE.md': 'a', 'packages/lib/AGENTS.md': 'b' }, ['not-loaded packages/lib/AGENTS.md:1']],
  [
    { 'packages/lib/AGENTS.override.md': 'a', 'packages/lib/AGENTS.md': 'b' },
    ['not-loaded packages/lib/AGENTS.md:1'],
  ],
  [
    {
      'CLAUDE.md': linkTo('AGENTS.md'),
      'AGENTS.md': 'a',
      'packages/lib/AGENTS.md': 'b',
      'packages/lib/CLAUDE.md': '@AGENTS.md',
    },
    [],
  ],
])('what agents cut or miss: %j', async (tree, expected) => {
  expect(await found(tree)).toEqual(expected);
});
