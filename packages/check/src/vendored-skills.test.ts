import { expect, test } from 'vitest';
import { found } from './__tests__/checking';

const SKILL = '.agents/skills/pdf/SKILL.md';
const TEXT = '---\nname: pdf\ndescription: Reads.\n---\n`npm run convert`\n';

test.each([
  [{ 'skills-lock.json': { skills: { pdf: { source: 'acme/skills', sourceType: 'github' } } } }, 0],
  [{ 'skills-lock.json': { skills: { pdf: { source: 'skills', sourceType: 'local' } } } }, 1],
  [{ 'agents.toml': '[[skills]]\nname = "pdf"\nsource = "acme/skills"\n' }, 0],
  [{ 'agents.lock': '[skills.pdf]\nsource = "path:.agents/skills/pdf"\n' }, 1],
  [{ '.agents/skills/pdf/LICENSE.txt': '' }, 0],
  [
    { [SKILL]: TEXT.replace('---\n`', 'metadata:\n  github-repo: https://example.com/a\n---\n`') },
    0,
  ],
  [{ 'skills-lock.json': '{' }, 1],
])('with %j, a skill has %i findings', async (tree, count) => {
  expect(await found({ [SKILL]: TEXT, ...tree })).toHaveLength(count);
});
