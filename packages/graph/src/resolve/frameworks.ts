/** Aliases that frameworks define in files which they generate, and so no clone holds. */

import type { Files } from '@ctxgraph/workspace';
import { aliasesOf, type Aliases } from './aliases';

const FRAMEWORKS: [config: RegExp, paths: Record<string, string[]>][] = [
  [/^svelte\.config\./, { $lib: ['src/lib'], '$lib/*': ['src/lib/*'] }],
  [
    /^nuxt\.config\./,
    { '~/*': ['app/*', '*'], '@/*': ['app/*', '*'], '~~/*': ['*'], '@@/*': ['*'] },
  ],
  [/^docusaurus\.config\./, { '@site/*': ['*'] }],
];

export function frameworkAliases(files: Files, folder: string): Aliases {
  const names = files.namesIn(folder);
  const found = FRAMEWORKS.filter(([config]) => names.some((name) => config.test(name)));
  return aliasesOf(Object.fromEntries(found.flatMap(([, paths]) => Object.entries(paths))), folder);
}

/** Modules that a runtime or a bundler provides: `node:fs`, `astro:content`, `$app/state`, URLs. */
export function isVirtual(specifier: string): boolean {
  return /^[\w@/.-]+:|^\$(app|env|service-worker)(\/|$)|^(~icons|@theme(-\w+)?|@generated)\/|^#(app|imports|build|components)$|(^|\/)(\$types(\.js)?|\+types\/.*)$/.test(
    specifier,
  );
}
