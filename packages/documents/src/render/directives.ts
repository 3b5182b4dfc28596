/** Comments that tell formatters and linters to skip generated Markdown, which keeps one line per file. */

import type { MarkdownTool } from '../facts/markdown-tools';

const DIRECTIVES: Record<MarkdownTool, { before: string[]; after: string }> = {
  prettier: { before: ['prettier-ignore-start'], after: 'prettier-ignore-end' },
  dprint: { before: ['dprint-ignore-start'], after: 'dprint-ignore-end' },
  // Unlike `enable`, this brings back just the rules that applied to the text above.
  markdownlint: {
    before: ['markdownlint-capture', 'markdownlint-disable'],
    after: 'markdownlint-restore',
  },
};

export function skippedBy(tools: MarkdownTool[], markdown: string): string {
  if (tools.length === 0) return markdown;
  const comments = (names: string[]): string => names.map((name) => `<!-- ${name} -->`).join('\n');
  return [
    comments(tools.flatMap((tool) => DIRECTIVES[tool].before)),
    markdown,
    comments(tools.map((tool) => DIRECTIVES[tool].after).reverse()),
  ].join('\n\n');
}
