/** What people wrote for agents in and above some folders, and what those files import; nearest first. */

import { BRIDGE, code, withoutBlockText } from '@ctxgraph/documents';
import type { Graph } from '@ctxgraph/graph';
import { atImportsIn, composeRules } from '@ctxgraph/knowledge';
import { folderOf, foldersUp, joinPath } from '@ctxgraph/workspace';
import { fenced, type Item } from './pack-item';

export async function rulesFor(graph: Graph, paths: string[]): Promise<Item[]> {
  const { files } = graph.workspace;
  const { byFolder } = await composeRules(graph);
  const folders = new Set(paths.flatMap((path) => [...foldersUp(folderOf(path))]));
  const seen = new Set<string>();
  const itemsOf = (path: string, composed?: string): Item[] => {
    const real = files.real(path);
    const isNew = real !== undefined && !seen.has(real);
    if (isNew) seen.add(real);
    const notes = isNew ? withoutBlockText(files.read(real)) : '';
    const imported = atImportsIn(notes)
      .map((target) => joinPath(folderOf(path), target))
      .filter((target) => files.has(target));
    const isOnlyImports = imported.length > 0 && /^(\s*@\S+)*\s*$/.test(notes);
    const own = isOnlyImports ? '' : notes.replace(/\n{3,}/g, '\n\n').trim();
    const text = [own, composed].filter(Boolean).join('\n\n');
    const item: Item = { kind: 'rules', path, text: `${code(path)}\n\n${fenced(text, path)}` };
    return [...(text === '' ? [] : [item]), ...imported.flatMap((target) => itemsOf(target))];
  };
  return [...folders]
    .sort((a, b) => b.length - a.length)
    .flatMap((folder) => [
      ...itemsOf(joinPath(folder, 'AGENTS.md'), byFolder.get(folder)),
      ...itemsOf(joinPath(folder, BRIDGE.name)),
    ]);
}
