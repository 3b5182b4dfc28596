import { createNxGraph, type NxGraph } from '@ctxgraph/graph';
import { Edits, keepFormatted, wirePublishing } from '@ctxgraph/setup';
import { readWorkspace } from '@ctxgraph/workspace';
import type { GeneratorCallback, Tree } from '@nx/devkit';
import { restartDaemon } from '../../restart-daemon';
import { wireNx } from '../../wire-nx';

export interface InitGeneratorOptions {
  targetName?: string;
}

export default async function initGenerator(
  tree: Tree,
  { targetName }: InitGeneratorOptions,
): Promise<GeneratorCallback> {
  return wireTree(tree, await createNxGraph(tree.root), targetName);
}

/** @returns what to do once the tree is written. */
export async function wireTree(
  tree: Tree,
  graph: NxGraph,
  targetName?: string,
): Promise<() => void> {
  const workspace = await readWorkspace(tree.root);
  const edits = new Edits(workspace.root, (path) => tree.read(path));
  wireNx(edits, workspace, graph, { targetName });
  wirePublishing(edits, workspace);
  await keepFormatted(edits);
  for (const { path, status, content } of edits.results()) {
    if (status !== 'already fine') tree.write(path, content);
  }
  for (const note of edits.notes) console.log(note);
  const isIgnoreChanged = tree.listChanges().some(({ path }) => /^\.(git|nx)ignore$/.test(path));
  return () => {
    if (isIgnoreChanged) restartDaemon(workspace.root);
  };
}
