/** What conventions add to the meaning of a specifier. */

import type { Files } from '@ctxgraph/workspace';
import { CONVENTIONS } from '../conventions/list';
import { aliasesOf, type Aliases } from './aliases';

export function frameworkAliases(files: Files, folder: string): Aliases {
  const names = files.namesIn(folder);
  const found = CONVENTIONS.filter(({ configs }) => names.some((name) => configs?.test(name)));
  return aliasesOf(
    Object.fromEntries(found.flatMap(({ aliases = {} }) => Object.entries(aliases))),
    folder,
  );
}

const VIRTUAL = new RegExp(
  [/^[\w@/.-]+:/, ...CONVENTIONS.flatMap(({ virtual }) => virtual ?? [])]
    .map(({ source }) => source)
    .join('|'),
);

/** Modules that a runtime or a bundler provides: `node:fs`, `astro:content`, `$app/state`, URLs. */
export function isVirtual(specifier: string): boolean {
  return VIRTUAL.test(specifier);
}
