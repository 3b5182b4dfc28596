/** The hunks of a change, one item each, so that a large one does not keep the others out. */

import { code } from '@ctxgraph/documents';
import type { FileKind, Graph } from '@ctxgraph/graph';
import { isSecret } from '@ctxgraph/workspace';
import type { Changes } from './history/changes';
import { fenced, type Item } from './pack-item';

const KINDS: FileKind[] = ['source', 'test', 'support', 'config', 'asset'];
/** Far more than any budget holds. */
const MOST_EDITS = 5000;

export async function changedHunks(graph: Graph, changes: Changes): Promise<Item[]> {
  const { structuredPatch } = await import('diff');
  const { files } = graph.workspace;
  // A new file is among the targets in full, and a lockfile would crowd out the code.
  const edited = changes.files.flatMap(({ before, after }) => {
    const file = graph.files.get(after ?? '');
    return file &&
      before !== undefined &&
      !isSecret(before) &&
      files.isRegular(file.path) &&
      !/[.-]lock(\.\w+)?$|\.lockb$/.test(file.path)
      ? { file, before }
      : [];
  });
  return edited
    .sort((a, b) => KINDS.indexOf(a.file.kind) - KINDS.indexOf(b.file.kind))
    .flatMap(({ file: { path }, before }) => {
      const [was, is] = [changes.textBefore(before), files.read(path)];
      if ((was + is).includes('\0')) return [];
      const patch = structuredPatch(before, path, was, is, '', '', {
        context: 3,
        stripTrailingCr: true,
        maxEditLength: MOST_EDITS,
      });
      return (patch?.hunks ?? []).map(({ newStart, lines }): Item => ({
        kind: 'change',
        path,
        text: `${code(path)}, from line ${newStart}\n\n${fenced(lines.join('\n'), '.diff')}`,
      }));
    });
}
