/** What conventions add to the meaning of a specifier. */

import type { Files } from '@ctxgraph/workspace';
import { CONVENTIONS } from '../join/plugins';

const VIRTUAL = new RegExp(
  [/^[\w@/.-]+:/, ...CONVENTIONS.flatMap(({ virtual }) => virtual ?? [])]
    .map(({ source }) => source)
    .join('|'),
);

/** Modules that a runtime or a bundler provides: `node:fs`, `astro:content`, `$app/state`, URLs. */
export function isVirtual(specifier: string): boolean {
  return VIRTUAL.test(specifier);
}

/** The source behind each subpath of a package, where a tool's config states it and the manifest does not. */
export function statedEntries(folder: string, files: Files): Record<string, string> {
  return Object.assign(
    {},
    ...CONVENTIONS.map(({ packageEntries }) => packageEntries?.(folder, files)),
  ) as Record<string, string>;
}
