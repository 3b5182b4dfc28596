/** Comments that tell formatters and linters to skip generated Markdown, which keeps one line per file. */

import { parseBlocks } from '@ctxgraph/knowledge';
import type { MarkdownTool } from '../facts/markdown-tools';

const DIRECTIVES: Record<Exclude<MarkdownTool, 'biome'>, { before: string[]; after: string }> = {
  prettier: { before: ['prettier-ignore-start'], after: 'prettier-ignore-end' },
  dprint: { before: ['dprint-ignore-start'], after: 'dprint-ignore-end' },
  // Unlike `enable`, this brings back just the rules that applied to the text above.
  markdownlint: {
    before: ['markdownlint-capture', 'markdownlint-disable'],
    after: 'markdownlint-restore',
  },
};

export function skippedBy(tools: MarkdownTool[], markdown: string): string {
  const body = tools.includes('biome') ? skippedByBiome(markdown) : markdown;
  const ranges = tools.filter((tool) => tool !== 'biome').map((tool) => DIRECTIVES[tool]);
  if (ranges.length === 0) return body;
  const comments = (names: string[]): string => names.map((name) => `<!-- ${name} -->`).join('\n');
  return [
    comments(ranges.flatMap(({ before }) => before)),
    body,
    comments(ranges.map(({ after }) => after).reverse()),
  ].join('\n\n');
}

/** Biome skips a whole file, which may hold a person's text, or one paragraph or list, but no range. */
function skippedByBiome(markdown: string): string {
  const starts = new Set(
    parseBlocks(markdown).tokens.flatMap(({ level, nesting, type, map }) =>
      level === 0 && nesting === 1 && type !== 'heading_open' && map ? map[0] : [],
    ),
  );
  return markdown
    .split('\n')
    .map((line, index) =>
      starts.has(index) ? `<!-- biome-ignore format: generated -->\n\n${line}` : line,
    )
    .join('\n');
}
