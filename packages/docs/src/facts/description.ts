/** What a project is for, in one sentence that a person wrote. */

import { firstSentence, joinPath, type Workspace } from '@ctxgraph/graph';
import type { PhrasingContent } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';

/** What generators and setup instructions say is true of any project. */
const BOILERPLATE =
  /\b(was|is|been) (generated|bootstrapped|created|scaffolded) (with|using|by)\b|\bbootstrapped with\b|^(this (template|is an? .*(template|starter))|to (run|get|install|start)|welcome|first,|everything you need|see|please|run|install|note|warning|todo)\b|:$|ready to (go|use)|shiny/i;
/** A purpose comes before the first section, so the rest need not be parsed. */
const OPENING = 4000;

export function describe(
  { files }: Workspace,
  root: string,
  stated: string | undefined,
): string | undefined {
  const sentence = firstSentence((stated ?? '').replace(/\[([^\]]+)\]\([^)]*\)/g, '$1'));
  if (sentence !== undefined) return sentence;
  const name = files.namesIn(root).find((candidate) => /^readme\.(md|markdown)$/i.test(candidate));
  const path = files.real(joinPath(root, name ?? 'README.md'));
  return path === undefined ? undefined : fromReadme(files.read(path));
}

function fromReadme(readme: string): string | undefined {
  const opening = readme
    .replace(/^---\r?\n[^]*?\n---\r?\n/, '')
    .replace(/<!-- ctx:begin -->[^]*<!-- ctx:end -->/, '')
    .slice(0, OPENING);
  let headings = 0;
  for (const node of fromMarkdown(opening).children) {
    if (node.type === 'heading') {
      const isIntroduction = /^(about|overview|introduction|description)$/i.test(
        plain(node.children),
      );
      if (++headings > 1 && !isIntroduction) return undefined;
    }
    const paragraph = node.type === 'blockquote' ? node.children[0] : node;
    if (paragraph?.type !== 'paragraph') continue;
    // Badges and rows of links have no words of their own.
    const ownWords = plain(paragraph.children.filter(({ type }) => !/^link/.test(type)));
    const sentence = firstSentence(plain(paragraph.children));
    if (sentence === undefined || !/\p{L}{2}/u.test(ownWords) || /^(\[!|!\[|\||⚠)/.test(sentence))
      continue;
    return BOILERPLATE.test(sentence) ? undefined : sentence;
  }
  return undefined;
}

function plain(nodes: PhrasingContent[]): string {
  return nodes
    .map((node) => {
      if (node.type === 'text') return node.value;
      if (node.type === 'inlineCode') return `\`${node.value}\``;
      if (node.type === 'break') return ' ';
      return 'children' in node ? plain(node.children) : '';
    })
    .join('');
}
