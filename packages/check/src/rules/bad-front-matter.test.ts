import { expect, test } from 'vitest';
import { found } from '../__tests__/checking';

test.each([
  [
    { '.claude/skills/a/SKILL.md': '---\nname: a\ndescription:\n---\n' },
    ['bad-front-matter .claude/skills/a/SKILL.md:3'],
  ],
  [{ '.cursor/rules/a.mdc': '---\nglobs: a\n\ntext' }, ['bad-front-matter .cursor/rules/a.mdc:1']],
  [{ 'a.agents.md': '---\nwhen:\n  tag: a\n---\n' }, ['bad-front-matter a.agents.md:3']],
  [
    {
      '.cursor/rules/a.mdc': '---\ndescription:\nglobs: *.ts,*.tsx\nalwaysApply: false\n---\n',
      'AGENTS.md': '---\n\ntext',
    },
    [],
  ],
])('front matter: %j', async (tree, expected) => {
  expect(await found(tree)).toEqual(expected);
});
