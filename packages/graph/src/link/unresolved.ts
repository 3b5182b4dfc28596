/** Records the imports that could not be followed, with what each may mean. */

import type { Import } from '@ctxgraph/model';
import { folderOf, isInside } from '@ctxgraph/workspace';
import { candidateFiles, filesEndingLike } from '../resolve/patterns';
import type { Resolution } from '../resolve/resolution';
import type { LinkCollector } from './link-collector';
import type { Linking } from './linking';

export function noteComputed(file: string, { specifier }: Import, linking: Linking): void {
  const { resolver, files } = linking;
  const isOutside =
    /^(@[\w-]+\/)?\w[\w.-]*[/:]/.test(specifier) &&
    resolver.from(file)(specifier).kind !== 'unresolved';
  const candidates =
    candidateFiles(specifier, file, resolver, files) ??
    (isOutside ? [] : { folder: homeOf(file, linking) });
  linking.unresolved.push({ file, specifier, reason: 'computed', candidates });
}

export function noteUnresolved(
  file: string,
  { specifier, typeOnly = false }: Import,
  { reason, path }: Extract<Resolution, { kind: 'unresolved' }>,
  links: LinkCollector,
  linking: Linking,
): void {
  const { unresolved, files } = linking;
  if (path !== undefined && reason !== 'missing') links.aims.push({ path, typeOnly });
  // A missing file hides no user. An unknown alias means a file of its project, an unmapped
  // entry one of its package, and generated code may import whatever is around it.
  let folder: string | undefined;
  if (path === undefined) folder = homeOf(file, linking);
  else if (reason === 'no-source') folder = path;
  else if (reason === 'generated') folder = homeOf(path, linking);
  const isData = /\.(json|s?css|less|svg|png|wasm|node|txt|md|html)(\?.*)?$/.test(specifier);
  const namesakes =
    folder !== undefined && reason !== 'generated' ? filesEndingLike(specifier, folder, files) : [];
  const candidates =
    folder === undefined || isData || namesakes.length > 0 ? namesakes : { folder };
  unresolved.push({ file, specifier, reason, aim: path, candidates });
}

/** The project that holds a path, or a package inside that project. */
function homeOf(path: string, { rootOf, resolver }: Linking): string {
  const inner =
    resolver.packages.around(folderOf(path)).find(({ name }) => name !== undefined)?.folder ?? '.';
  return isInside(rootOf(path), inner) ? inner : rootOf(path);
}
