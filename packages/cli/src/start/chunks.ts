/** Runs the bundle's chunks as scripts, without Node's loader of ES modules. See `tools/chunk-function.ts`. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Script } from 'node:vm';

export type Compile = (filename: string, source: string) => Script;
type Import = (specifier: string) => Promise<unknown>;
type ChunkFunction = (meta: ImportMeta, importLazily: Import, ...imports: unknown[]) => unknown;

/** @returns a function like `import()`, which leaves packages to Node. */
export function chunkImporter(compile: Compile): Import {
  const loaded = new Map<string, Promise<unknown>>();

  const importOnce: Import = (specifier) => {
    const exports =
      loaded.get(specifier) ?? (specifier.startsWith('./') ? run(specifier) : import(specifier));
    loaded.set(specifier, exports);
    return exports;
  };

  const run: Import = async (specifier) => {
    const filename = join(import.meta.dirname, specifier);
    const text = readFileSync(filename, 'utf8');
    const [start, end] = [text.indexOf('\n(function ('), text.lastIndexOf('\n(import.meta,')];
    const header = text.slice(0, start);
    const imports: unknown[] = [];
    for (const [, name = ''] of header.matchAll(/"(.+)"/g)) imports.push(await importOnce(name));
    // The blank lines keep the numbers in a stack trace right.
    const source = `'use strict';${header.replace(/.+/g, '')}${text.slice(start, end)}`;
    const chunk = compile(filename, source).runInThisContext() as ChunkFunction;
    return chunk(import.meta, importOnce, ...imports);
  };
  return importOnce;
}
