import { createNxGraph } from '@ctxgraph/graph';
import { Edits } from '@ctxgraph/setup';
import { readWorkspace } from '@ctxgraph/workspace';
import type { Tree } from '@nx/devkit';
import { wireNx } from '../../wire-nx';

export interface InitGeneratorOptions {
  targetName?: string;
}

export default async function initGenerator(
  tree: Tree,
  { targetName }: InitGeneratorOptions,
): Promise<void> {
  const workspace = await readWorkspace(tree.root);
  const edits = new Edits(workspace.root, (path) => tree.read(path));
  wireNx(edits, workspace, await createNxGraph(workspace.root), targetName);
  for (const { path, status, content } of edits.results()) {
    if (status !== 'already fine') tree.write(path, content);
  }
  for (const note of edits.notes) console.log(note);
}
