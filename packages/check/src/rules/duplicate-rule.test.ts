import { expect, test } from 'vitest';
import { found } from '../__tests__/checking';

const RULE = '- Always round amounts to whole cents before storing.\n';

test.each([
  [
    { 'AGENTS.md': RULE, 'packages/lib/AGENTS.md': `# Lib\n\n${RULE.toUpperCase()}` },
    ['duplicate-rule packages/lib/AGENTS.md:3'],
  ],
  [
    Object.fromEntries(['app', 'lib', 'ui'].map((name) => [`packages/${name}/AGENTS.md`, RULE])),
    ['app', 'lib', 'ui'].map((name) => `duplicate-rule packages/${name}/AGENTS.md:1`),
  ],
  [
    {
      'packages/app/AGENTS.md': `${RULE}- Be brief.`,
      'packages/ui/AGENTS.md': RULE,
      'GEMINI.md': RULE,
      'AGENTS.md': '- Be brief.',
    },
    [],
  ],
])('rules stated twice: %j', async (tree, expected) => {
  expect(await found(tree)).toEqual(expected);
});
