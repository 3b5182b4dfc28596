import { folderWith, write, type Tree } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import type { Agent } from '../agent/agent';
import { Instructions } from '../agent/instructions';

const TREE = {
  'package.json': {},
  'AGENTS.md': 'root\n',
  'a/AGENTS.md': 'a\n',
  'a/b/AGENTS.md': 'b\n',
  'c/AGENTS.md': 'c\n',
};

/** What an agent in `a` loads at once (`!` if over its limit), on demand, and never. */
export async function loadedBy(agent: Agent, tree: Tree): Promise<string[][] | undefined> {
  const root = folderWith(TREE);
  write(root, tree);
  const instructions = new Instructions(await readWorkspace(root));
  const loading = agent.loading?.(instructions, 'a');
  return (
    loading && [
      loading.files.map(({ path, overLimit }) => path + (overLimit ? '!' : '')),
      loading.onDemand,
      loading.neverLoaded.map(({ path }) => path),
    ]
  );
}
