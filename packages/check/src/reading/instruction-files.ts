/** The files that agents take instructions from, parsed. */

import { AGENTS } from '@ctxgraph/agents';
import { withoutBlockText } from '@ctxgraph/documents';
import { foreignTest, includedPaths, ownRoots, type Graph } from '@ctxgraph/graph';
import { matterOf, MAX_WRITTEN, parseMarkdown, TOO_LONG, vendoredTest } from '@ctxgraph/knowledge';
import { globMatcher, InputError } from '@ctxgraph/workspace';
import type { Token } from 'markdown-it';
import type { Finding } from './finding';

export interface InstructionFile {
  /** After symbolic links. */
  path: string;
  text: string;
  /** The lines of its front matter, with the dashes. */
  matter: string[];
  /** What people wrote: front matter and our block are blank, and lines keep their numbers. */
  lines: string[];
  tokens: Token[];
  /** Set for a page of a skill's references, which is held only against history. */
  isReference: boolean;
}

const USUAL = [
  '**/{AGENTS,SKILL}.md',
  '**/*.agents.md',
  '**/agents-md/**/*.md',
  ...AGENTS.flatMap(({ instructions }) => instructions),
];

/** What a skill sends the agent on to read. Such pages are full of examples. */
const REFERENCE = /(^|\/)skills\/[^/]+\/references?\/.*\.md$/;

export async function instructionFiles(
  graph: Graph,
  findings: Finding[],
  withReferences = false,
): Promise<InstructionFile[]> {
  const { files, config } = graph.workspace;
  const isForeign = foreignTest(graph.workspace, ownRoots(graph));
  const isVendored = await vendoredTest(graph);
  const [isUsual, isAdded, isIndex] = [
    globMatcher(USUAL),
    globMatcher(config.check.files),
    globMatcher(['**/{INDEX,AGENTS.index}.md']),
  ];
  const paths = includedPaths(graph.workspace).filter(
    (path) =>
      isAdded(path) ||
      ((isUsual(path) || isIndex(path) || (withReferences && REFERENCE.test(path))) &&
        !graph.files.get(path)?.inert &&
        !isForeign(path) &&
        !isVendored(path)),
  );
  const unreadable = (file: string, message: string): [] => {
    findings.push({
      rule: 'unreadable',
      severity: 'error',
      file,
      line: 1,
      message,
      fix: 'Mend or remove it.',
      subject: '',
    });
    return [];
  };

  const seen = new Set<string>();
  return paths.flatMap((listed): InstructionFile[] => {
    const path = files.real(listed);
    if (path === undefined)
      return unreadable(listed, 'It links to nothing that the workspace holds.');
    if (seen.has(path)) return [];
    seen.add(path);
    let text: string;
    try {
      text = files.read(path).replace(/\r\n?/g, '\n');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return unreadable(path, error.message);
    }
    if (text.includes('\0')) return unreadable(path, 'It is not text.');
    // Somebody else's INDEX.md is just a page.
    if (isIndex(listed) && !isAdded(listed) && !text.includes('<!-- ctx:begin -->')) return [];
    const written = withoutBlockText(text);
    if (written.length > MAX_WRITTEN) return unreadable(path, TOO_LONG);
    const matter = matterOf(text);
    const lines = written.split('\n').fill('', 0, matter.length);
    const isReference = REFERENCE.test(listed) && !isAdded(listed) && !isUsual(listed);
    return [{ path, text, matter, lines, isReference, tokens: parseMarkdown(lines.join('\n')) }];
  });
}
