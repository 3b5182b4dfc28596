/** Keeps what tools' configs state, which takes the parser and some time to read. */

import { asciiJson, readDerived, writeDerived } from '@ctxgraph/workspace';
import type { SomeModules } from '../projects/some-modules';
import type { Resolving } from '../resolve/resolve-all';
import type { Tools } from '../tools/read-tools';
import { decoded } from './memory';
import type { Surveyed } from './survey-types';

export async function cachedTools(
  { workspace: { files }, keys, paths, memory }: Surveyed,
  resolving: Resolving,
  modules: SomeModules,
  mayWrite: boolean,
): Promise<Tools> {
  const key = keys.resolved(resolving.projects);
  const stored = key && readDerived(files, 'tools', key);
  if (stored) return decoded(memory, 'tools', stored, (text) => JSON.parse(text) as Tools);
  const { readTools } = await import('../tools/read-tools');
  const tools = await readTools(resolving, paths, modules);
  resolving.warnings.push(...files.takeWarnings());
  // With the cache, the files that gave a warning would not be read, and it would be lost.
  if (key && mayWrite && resolving.warnings.length === 0)
    writeDerived(files, 'tools', asciiJson(tools), [], key);
  return tools;
}
