import { parseMarkdown } from '@ctxgraph/knowledge';
import fc from 'fast-check';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { code, sentence } from './markdown';

test('any text stays text, and Prettier leaves it alone', async () => {
  const piece = fc.constantFrom(
    ...'@a/b <!-- --> ctx:end ` `` * _ # - 1. [ ] ( ) < > \\ &amp; | ~ $ {{ ! = a é . : "'.split(
      ' ',
    ),
    ' ',
    ' ',
    '\n',
    '\t',
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 10 }), async (pieces) => {
      const line = `${sentence(pieces.join(''))} Then ${code(`a${pieces.join('')}`)}.`.trim();
      const markdown = `${line}\n\n- ${line}\n`;
      const inline = parseMarkdown(markdown).flatMap(({ children }) => children ?? []);
      expect(inline.filter(({ type }) => type !== 'text' && type !== 'code_inline')).toEqual([]);
      expect(inline.filter(({ type, content }) => type === 'text' && /[@`]/.test(content))).toEqual(
        [],
      );
      expect(markdown).not.toMatch(/<!--|-->/);
      expect(await format(markdown, { parser: 'markdown' })).toBe(markdown);
    }),
    { seed: 1, numRuns: 600 },
  );
});
