import { memo } from '@ctxgraph/workspace';
import markdownIt, { type MarkdownIt, type Token } from 'markdown-it';

const parsers = new Map<boolean, MarkdownIt>();

function parserFor(html: boolean): MarkdownIt {
  return memo(parsers, html, () => markdownIt({ html }));
}

/** @param html false to read HTML as plain text. */
export function parseMarkdown(text: string, html = true): Token[] {
  return parserFor(html).parse(text, {});
}

export interface Blocks {
  tokens: Token[];
  /** The children that {@link parseMarkdown} would have given an `inline` token. */
  childrenOf: (token: Token | undefined) => Token[];
}

/** Leaves out the costly part, for callers that look into few blocks or none. */
export function parseBlocks(text: string, html = true): Blocks {
  const parser = parserFor(html);
  const references = {};
  const tokens: Token[] = [];
  parser.block.parse(text.replace(/\r\n?/g, '\n'), parser, references, tokens);
  return {
    tokens,
    childrenOf: (token) => parser.parseInline(token?.content ?? '', references)[0]?.children ?? [],
  };
}

/** Of what people write for agents, in characters: more than any model takes in, and as much as is parsed in a second. */
export const MAX_WRITTEN = 1_000_000;
export const TOO_LONG =
  'It has more than a million characters of its own, which is more than ctx reads.';
