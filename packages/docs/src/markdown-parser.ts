import { memo } from '@ctxgraph/graph';
import markdownIt, { type MarkdownIt, type Token } from 'markdown-it';

const parsers = new Map<boolean, MarkdownIt>();

/** @param html false to read HTML as plain text. */
export function parseMarkdown(text: string, html = true): Token[] {
  return memo(parsers, html, () => markdownIt({ html })).parse(text, {});
}
