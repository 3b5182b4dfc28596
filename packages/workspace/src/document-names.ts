import { nameOf } from './paths';

export const DOCUMENT_NAMES = ['AGENTS.md', 'INDEX.md', 'AGENTS.index.md', 'CLAUDE.md'];
export const INDEX_NAMES = ['INDEX.md', 'AGENTS.index.md'];
export const LLMS_TXT = 'llms.txt';

/** Whether we might write this file. It is then no part of the graph, which writing must not change. */
export function isDocument(path: string): boolean {
  return path === LLMS_TXT || (path.endsWith('.md') && DOCUMENT_NAMES.includes(nameOf(path)));
}
