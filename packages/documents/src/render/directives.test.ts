import { format } from 'prettier';
import { expect, test } from 'vitest';
import { splice } from '../write/splice';
import { skippedBy } from './directives';

const LINE = `- \`src/tax.ts\`: ${'high, '.repeat(20)}really.`;
const BLOCK = `# Index\n\nIntro.\n\n${LINE}\n${LINE}`;

test("Prettier wraps nothing in the block, whose title is a section below a person's", async () => {
  const block = skippedBy(['prettier', 'dprint', 'markdownlint'], BLOCK);
  const text = splice(Buffer.from('# Mine\n'), block).toString();
  expect(text).toContain('\n## Index (generated)\n');
  expect(await format(text, { parser: 'markdown', proseWrap: 'always' })).toBe(text);
});

test('Biome is told of each paragraph and each whole list', () => {
  const comment = '<!-- biome-ignore format: generated -->';
  expect(skippedBy(['biome'], BLOCK)).toBe(
    `# Index\n\n${comment}\n\nIntro.\n\n${comment}\n\n${LINE}\n${LINE}`,
  );
});
