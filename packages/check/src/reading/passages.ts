/** The parts of a parsed file that rules look at, each with its line and its surroundings. */

import type { Token } from 'markdown-it';
import type { InstructionFile } from './instruction-files';

export interface Passage {
  /** An `inline` token, or a `fence`. */
  token: Token;
  /** One-based. */
  line: number;
  /** The headings above it, and the paragraph that leads into its list or fence. */
  surroundings: string;
}

/** Such text speaks of what is not there, or need not be. */
const NOT_A_CLAIM =
  /\b(planned|plans? to|future|todo|tbd|not yet|coming soon|will be|would|proposed|roadmap|upcoming|e\.g|i\.e|examples?|for instance|such as|hypothetical|if (it |they |one |the \w+ )?(is |are )?(exists?|present|available|missing|needed)|optional(ly)?|formerly|previously|used to|no longer|removed|deleted|renamed|legacy|old|deprecated|instead of|wrong|bad|avoid|there is no|does(n't| not) exist)\b|❌/i;

export function passagesOf({ tokens }: InstructionFile): Passage[] {
  const headings: string[] = [];
  let [lead, line] = ['', 1];
  return tokens.flatMap((token, index): Passage[] => {
    if (token.map) line = token.map[0] + 1;
    if (token.type !== 'inline' && token.type !== 'fence') return [];
    const opening = tokens[index - 1];
    const isHeading = opening?.type === 'heading_open';
    if (isHeading) {
      headings.length = Number(opening.tag.slice(1)) - 1;
      headings.push(token.content);
    }
    const isLead = isHeading || (token.type === 'inline' && token.level === 1);
    if (isLead) lead = '';
    const passage = { token, line, surroundings: `${headings.slice(1).join('\n')}\n${lead}` };
    if (isLead && token.content.trimEnd().endsWith(':')) lead = token.content;
    return [passage];
  });
}

/** Whether a passage may be giving an example, a plan or a warning. Words in code do not count. */
export function isHypothetical(...texts: string[]): boolean {
  return texts.some((text) => NOT_A_CLAIM.test(text.replace(/`[^`]*`|\]\([^)]*\)/g, '')));
}

/** The line of a passage that holds some text. */
export function lineOf({ lines }: InstructionFile, { token, line }: Passage, text: string): number {
  const index = lines
    .slice(line - 1, token.map?.[1] ?? line)
    .findIndex((candidate) => candidate.includes(text));
  return line + Math.max(0, index);
}

export function codeSpans({ token }: Passage): string[] {
  return (token.children ?? [])
    .filter(({ type }) => type === 'code_inline')
    .map(({ content }) => content.trim());
}

export function isPlaceholder(text: string): boolean {
  return (
    /[<>{}[\]*$%…|]|\.\.\.|\b([Mm]y|[Yy]our|[Ss]ome|[Ff]oo)[A-Z]|[a-z]Name\b/.test(text) ||
    /(^|[\W_])(foo|bar|baz|x{3,}|my|your|some|name|example|path\/to|y{4}|n{3,})([\W_]|$)/i.test(
      text,
    )
  );
}

export function isShellFence(info: string): boolean {
  return /^(|sh|bash|zsh|shell|console|terminal|shellscript)(\s|$)/.test(info.trim());
}

export function percentDecoded(href: string): string {
  return href.replace(/(%[\da-f]{2})+/gi, (escaped) =>
    Buffer.from(escaped.replaceAll('%', ''), 'hex').toString(),
  );
}
