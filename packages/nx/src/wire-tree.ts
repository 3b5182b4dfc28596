/** `ctx init`, into a `Tree`. */

import type { Tree } from '@nx/devkit';
import type { NxGraph } from '@ctxgraph/graph';
import {
  describeEdit,
  Edits,
  InitRecord,
  keepFormatted,
  renewGitHook,
  wirePublishing,
} from '@ctxgraph/setup';
import { parseJsonObject, readWorkspace } from '@ctxgraph/workspace';
import { restartDaemon } from './restart-daemon';
import { pluginIndex, wireNx } from './wire-nx';

export function hasPlugin(tree: Tree): boolean {
  const nxJson = parseJsonObject('nx.json', tree.read('nx.json', 'utf8')?.trimStart() ?? '');
  return pluginIndex(tree.root, nxJson) >= 0;
}

/** @returns what to do once the tree is written. */
export async function wireTree(
  tree: Tree,
  graph: NxGraph,
  options: { targetName?: string | undefined; isIndexed?: boolean },
): Promise<() => void> {
  const workspace = await readWorkspace(tree.root);
  const edits = new Edits(workspace.root, (path) => tree.read(path));
  wireNx(edits, workspace, graph, options);
  wirePublishing(edits, workspace);
  await renewGitHook(edits, workspace);
  new InitRecord(edits).update();
  await keepFormatted(edits);
  for (const edit of edits.results().filter(({ status }) => status !== 'already fine')) {
    tree.write(edit.real, edit.content);
    console.log(describeEdit(edit));
  }
  for (const note of edits.notes) console.log(note);
  const isIgnoreChanged = tree.listChanges().some(({ path }) => /^\.(git|nx)ignore$/.test(path));
  return () => {
    if (isIgnoreChanged) restartDaemon(workspace.root);
  };
}
