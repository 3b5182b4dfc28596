import { InputError, parseJsonObject } from '@ctxgraph/workspace';
import type { GeneratorCallback, Tree } from '@nx/devkit';
import { indexTree } from '../../index-tree';
import { pluginIndex } from '../../wire-nx';
import initGenerator from '../init/generator';

export interface IndexGeneratorOptions {
  project?: string | string[];
}

export default async function indexGenerator(
  tree: Tree,
  { project = [] }: IndexGeneratorOptions,
): Promise<GeneratorCallback> {
  const { refusals, warnings } = await indexTree(tree, [project].flat());
  const nxJson = parseJsonObject('nx.json', tree.read('nx.json', 'utf8')?.trimStart() ?? '');
  if (pluginIndex(tree.root, nxJson) < 0) await initGenerator(tree, {});

  for (const warning of warnings) console.warn(`warning: ${warning}`);
  for (const refusal of refusals) console.error(`error: ${refusal}`);
  // Failing here would discard the whole tree. Nx calls back once the other files are written.
  return () => {
    if (refusals.length > 0)
      throw new InputError('Some documents were left alone; see the errors above.');
  };
}
