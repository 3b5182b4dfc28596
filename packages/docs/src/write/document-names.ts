export const DOCUMENT_NAMES = ['AGENTS.md', 'INDEX.md', 'AGENTS.index.md', 'CLAUDE.md'];

/** `index.md` and `INDEX.md` are one file on macOS and Windows. */
export function indexName(namesInFolder: string[]): string {
  const isTaken = namesInFolder.some(
    (name) => name !== 'INDEX.md' && name.toLowerCase() === 'index.md',
  );
  return isTaken ? 'AGENTS.index.md' : 'INDEX.md';
}
