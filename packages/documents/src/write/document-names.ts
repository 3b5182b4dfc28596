import { DOCUMENT_NAMES, globMatcher, joinPath } from '@ctxgraph/workspace';

/** `index.md` and `INDEX.md` are one file on macOS and Windows. */
export function indexName(namesInFolder: string[]): string {
  const isTaken = namesInFolder.some(
    (name) => name !== 'INDEX.md' && name.toLowerCase() === 'index.md',
  );
  return isTaken ? 'AGENTS.index.md' : 'INDEX.md';
}

export const DOCUMENT_GLOB = `{${DOCUMENT_NAMES.map((name) => name.replace(/\.md$/, '')).join(',')}}.md`;

/** The documents of a project, from its root; with a depth, its folders' indexes too. */
export function documentGlobs(depth: number): string[] {
  return depth > 0 ? [DOCUMENT_GLOB, '**/{INDEX,AGENTS.index}.md'] : [DOCUMENT_GLOB];
}

/** Whether broad globs take in the documents of a folder. Naming one outright is a choice. */
export function matchesDocuments(globs: string[], folder: string): boolean {
  const matches = globMatcher(globs.filter((glob) => glob.startsWith('!') || glob.includes('*')));
  return DOCUMENT_NAMES.some((name) => matches(joinPath(folder, name)));
}

/** The tasks that a changed document must not run again. */
export const SHIELDED_TASKS = ['build', 'test', 'lint', 'typecheck', 'type-check', 'check-types'];
