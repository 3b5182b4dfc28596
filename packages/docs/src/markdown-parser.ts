import markdownIt, { type MarkdownIt, type Token } from 'markdown-it';

let parser: MarkdownIt | undefined;

export function parseMarkdown(text: string): Token[] {
  parser ??= markdownIt({ html: true });
  return parser.parse(text, {});
}
