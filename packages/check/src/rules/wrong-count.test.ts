import { expect, test } from 'vitest';
import { found, inText } from '../__tests__/checking';

const LIST = '\n\n- a\n  - inner\n- b\n- c\n- d\n';
test.each([
  `These 5 packages:${LIST}`,
  `It has **three** main parts:${LIST}`,
  '## The 3 layers\n\n| a |\n| - |\n| 1 |\n',
])('fires on %j', async (text) => {
  expect(await found({ 'AGENTS.md': text })).toEqual(['wrong-count AGENTS.md:1']);
});

test.each([
  `These 4 packages:${LIST}`,
  `The 12 packages include:${LIST}`,
  `It needs Node 20 features:${LIST}`,
  `Wait for the 30 seconds:${LIST}`,
  `We have 9 packages. The main ones:${LIST}`,
  'These 3 packages:\n\n- `a` and `b`: libraries\n- `c`\n',
])('is silent on %j', async (text) => {
  expect(await inText(text)).toEqual([]);
});
