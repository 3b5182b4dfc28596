/** What a project is for, in one sentence that a person wrote. */

import { parseBlocks } from '@ctxgraph/knowledge';
import { asString, firstSentence, joinPath, nameOf, type Workspace } from '@ctxgraph/workspace';
import type { Token } from 'markdown-it';

/** What generators and setup instructions say is true of any project. */
const BOILERPLATE =
  /\b(was|is|been) (generated|bootstrapped|created|scaffolded) (with|using|by)\b|\bbootstrapped with\b|^((created|made|written|maintained) by|this (template|is an? .*(template|starter))|to (run|get|install|start)|welcome|first,|everything you need|(many |big(gest)? |special )?(thanks|props|kudos)|see|please|run|install|todo)\b|:$|ready to (go|use)|shiny/i;
/** What stands in for a description, or praises instead of describing. */
const NO_PURPOSE =
  /^((an? |the |my |your |some |no |short |brief |package |project |library |module |app |add |insert |put )*(description|package|project|library|module|app|placeholder|readme)( (goes )?here| of (the|your|my|this) \w+)?|n\/?a|none|wip|test|)\W*$|^(todo|tbd|fixme|lorem ipsum)\b|^(we|our|i|let's|stop|say goodbye|supercharge|unleash|unlock|meet|introducing)\b(?![\w/-])|[!?]$/i;
const PREREQUISITE =
  /^(requires?|requirements?|prerequisites?|needs|make sure|ensure (that|you)|before you|you('ll| will)? (need|must|should)|(node(\.?js)?|npm|pnpm|yarn|bun|python) *(v|>=?|version )?\d)|^this \w+ (requires|needs)\b|\b(is|are) required\.?$|must be installed/i;
/** These may stand before the purpose. */
const NOTICE =
  /^(\[!|!\[|\||⚠|languages?:|english \W|(note|warning|important|by default)\b|this feature\b|this \w+ is (still )?(experimental|in beta|a work in progress))/i;
const INTRODUCTION = /^(about|overview|introduction|description)$/i;
/** A purpose comes before the first section, so the rest need not be parsed. */
const OPENING = 3000;

export function describe(
  { files }: Pick<Workspace, 'files'>,
  root: string,
  stated: string | undefined,
  packageName = '',
): string | undefined {
  const names = [nameOf(root), packageName];
  const ifTelling = (sentence: string | undefined): string | undefined =>
    sentence === undefined || isJunk(sentence, names) ? undefined : sentence;
  const sentence = ifTelling(firstSentence(withoutMarkdown(stated ?? '')));
  if (sentence !== undefined) return sentence;
  const name = files.namesIn(root).find((candidate) => /^readme\.(md|markdown)$/i.test(candidate));
  const path = files.real(joinPath(root, name ?? 'README.md'));
  if (path === undefined) return undefined;
  const readme = files.read(path);
  const known =
    files.memory.recall('README', readme) ??
    files.memory.keep('README', readme, fromReadme(readme) ?? '');
  return ifTelling(asString(known));
}

function isJunk(sentence: string, names: string[]): boolean {
  const letters = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const isName = names
    .flatMap((name) => [name, nameOf(name)])
    .some((name) => letters(name) === letters(sentence));
  return (
    isName || (/[a-z]/i.test(sentence) && NO_PURPOSE.test(sentence)) || PREREQUISITE.test(sentence)
  );
}

/** Some descriptions are a README's first line, with its badges, emphasis and HTML. */
function withoutMarkdown(description: string): string {
  if (!/\]\(|\*\*|\b_\w.*_\b|\*\w.*\*|^\s*[#>]|<\/\w+>|<(img|p|br|div)\b/.test(description))
    return description;
  const { tokens, childrenOf } = parseBlocks(
    description.replace(/<\/?(p|div|h\d|a|b|i|em|strong|img|br|span|code)\b[^>]*>/g, (tag) =>
      tag.startsWith('<br') ? ' ' : '',
    ),
    false,
  );
  return tokens
    .filter(({ type }) => type === 'inline')
    .map((token) => plain(childrenOf(token)))
    .join(' ');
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
    if (
      sentence === undefined ||
      !hasOwnWords(inline) ||
      NOTICE.test(sentence) ||
      PREREQUISITE.test(sentence)
    )
      continue;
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
