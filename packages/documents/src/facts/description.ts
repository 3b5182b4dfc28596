/** What a project is for, in one sentence that a person wrote. */

import { parseBlocks } from '@ctxgraph/knowledge';
import { asString, firstSentence, joinPath, type Workspace } from '@ctxgraph/workspace';
import type { Token } from 'markdown-it';

/** What generators and setup instructions say is true of any project. */
const BOILERPLATE =
  /\b(was|is|been) (generated|bootstrapped|created|scaffolded) (with|using|by)\b|\bbootstrapped with\b|^((created|made|written|maintained) by|this (template|is an? .*(template|starter))|to (run|get|install|start)|welcome|first,|everything you need|see|please|run|install|todo)\b|:$|ready to (go|use)|shiny/i;
/** These may stand before the purpose. */
const NOTICE =
  /^(\[!|!\[|\||⚠|(note|warning|important)\b|this \w+ is (still )?(experimental|in beta|a work in progress))/i;
const INTRODUCTION = /^(about|overview|introduction|description)$/i;
/** A purpose comes before the first section, so the rest need not be parsed. */
const OPENING = 3000;

export function describe(
  { files }: Workspace,
  root: string,
  stated: string | undefined,
): string | undefined {
  const sentence = firstSentence((stated ?? '').replace(/\[([^\]]+)\]\([^)]*\)/g, '$1'));
  if (sentence !== undefined) return sentence;
  const name = files.namesIn(root).find((candidate) => /^readme\.(md|markdown)$/i.test(candidate));
  const path = files.real(joinPath(root, name ?? 'README.md'));
  if (path === undefined) return undefined;
  const readme = files.read(path);
  const known =
    files.memory.recall('README', readme) ??
    files.memory.keep('README', readme, fromReadme(readme) ?? '');
  return asString(known);
}

function fromReadme(readme: string): string | undefined {
  const opening = readme
    .replace(/^---\r?\n[^]*?\n---\r?\n/, '')
    .replace(/<!-- ctx:begin -->[^]*<!-- ctx:end -->/, '')
    .slice(0, OPENING)
    .replace(/^> *(\[!\w+\]|\*\*(note|warning)).*(\r?\n>.*)*/gim, '');
  const { tokens, childrenOf } = parseBlocks(opening);
  let [headings, listDepth] = [0, 0];
  for (const [index, { type, nesting }] of tokens.entries()) {
    if (type.includes('_list_')) listDepth += nesting;
    if (type === 'heading_open' && ++headings > 1) {
      if (!INTRODUCTION.test(plain(childrenOf(tokens[index + 1])))) return undefined;
    }
    if (type !== 'paragraph_open' || listDepth > 0) continue;
    const inline = childrenOf(tokens[index + 1]);
    const sentence = firstSentence(plain(inline));
    if (sentence === undefined || !hasOwnWords(inline) || NOTICE.test(sentence)) continue;
    return BOILERPLATE.test(sentence) ? undefined : sentence;
  }
  return undefined;
}

/** Badges and rows of links have none. */
function hasOwnWords(inline: Token[]): boolean {
  let linkDepth = 0;
  return inline.some(({ type, nesting, content }) => {
    if (type.startsWith('link_')) linkDepth += nesting;
    return type === 'text' && linkDepth === 0 && /\p{L}{2}/u.test(content);
  });
}

function plain(inline: Token[]): string {
  return inline
    .map(({ type, content }) => {
      if (type === 'code_inline') return `\`${content}\``;
      if (type.endsWith('break')) return ' ';
      return type === 'text' ? content.replaceAll('**', '') : '';
    })
    .join('');
}
