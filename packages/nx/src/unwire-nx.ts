/** Undoes `wireNx`. */

import { isDeepStrictEqual } from 'node:util';
import { isFixture } from '@ctxgraph/graph';
import type { JsonPath, Undoing } from '@ctxgraph/setup';
import { asObject, asString, nameOf, type Workspace } from '@ctxgraph/workspace';
import { inputLists, USUAL_DEFAULT, USUAL_INPUTS } from './shield-inputs';
import { pluginIndex } from './wire-nx';

export function unwireNx(undoing: Undoing, { root, files }: Workspace): void {
  const { edits } = undoing;
  const index = pluginIndex(root, edits.json('nx.json'));
  if (index >= 0) {
    const entry = edits.value('nx.json', ['plugins', index]);
    const { plugin, options } = asObject(entry);
    const sync = asString(plugin ?? entry)?.replace(/\/plugin$/, ':sync');
    const written = { plugin, options: { targetName: asObject(options).targetName } };
    undoing.dropItems('nx.json', ['plugins'], (item) => isDeepStrictEqual(item, written));
    if (pluginIndex(root, edits.json('nx.json')) >= 0)
      undoing.leave('edited', 'nx.json', ['plugins']);
    undoing.dropItems('nx.json', ['sync', 'globalGenerators'], (item) => item === sync);
  }
  unshield(undoing, 'nx.json', [], 'targetDefaults');
  for (const path of files.paths.filter((each) => /(^|\/)(project|package)\.json$/.test(each)))
    if (!isFixture(path) && files.has(path) && files.read(path).includes('nputs"'))
      unshield(undoing, path, nameOf(path) === 'package.json' ? ['nx'] : [], 'targets');
}

function unshield(undoing: Undoing, file: string, keys: JsonPath, targetsKey: string): void {
  for (const list of inputLists(undoing.edits, file, keys, targetsKey)) {
    undoing.dropNegations(file, list);
    if (list.at(-1) === 'inputs') undoing.drop(file, list, [USUAL_INPUTS]);
    else if (file === 'nx.json' && list.at(-1) === 'default')
      undoing.drop(file, list, [USUAL_DEFAULT]);
  }
}
