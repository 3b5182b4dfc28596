/** Parses only the files that changed, and tells without more work whether they say anything new. */

import {
  at,
  digestOf,
  isWorthRewriting,
  memo,
  readCache,
  writeCache,
  type Files,
} from '@ctxgraph/workspace';
import type { GraphOptions } from '../options';
import type { Module } from '../parse/module';
import { parseFiles } from '../parse/parse-files';
import { keyOfFile } from './keys';

export interface ParsedFiles {
  /** Stays the same under any edit that changes no import, export or description. */
  digest: () => string;
  /** Parses what the cache lacks, and so can change the digest, if a file was edited meanwhile. */
  load: () => Promise<Map<string, Module>>;
}

export async function cachedModules(
  files: Files,
  paths: string[],
  options: GraphOptions,
  warnings: string[],
): Promise<ParsedFiles> {
  const { root } = files;
  const keys = paths.map((path) => keyOfFile(files, path));
  const known = readTable(readCache(root, 'stamps'));
  const digests = keys.map((key) => (key === undefined ? undefined : known.get(key)));

  const fresh = new Map<string, string>();
  /** @returns whether there was anything to parse. */
  const parseWhere = async (
    isWanted: (digest: string | undefined) => boolean,
  ): Promise<boolean> => {
    const wanted = [...paths.keys()].filter((id) => isWanted(digests[id]));
    const parsed = await parseFiles(
      root,
      wanted.map((id) => at(paths, id)),
      options.onProgress,
    );
    for (const [index, digest, json] of parsed) {
      digests[at(wanted, index)] = digest;
      fresh.set(digest, json);
    }
    return wanted.length > 0;
  };
  if ((await parseWhere((digest) => digest === undefined)) && options.writeCache)
    writeCache(root, 'stamps', tableText(keys, digests), warnings);

  return {
    digest: () => digestOf(digests.join()),
    /** The modules are stored by digest, and are read only when a graph is built. */
    async load() {
      const stored = readTable(readCache(root, 'modules'));
      const jsonFor = (digest: string | undefined): string | undefined =>
        digest && (stored.get(digest) ?? fresh.get(digest));
      await parseWhere((digest) => jsonFor(digest) === undefined);

      const texts = digests.map(jsonFor);
      const unstored = digests.filter((_, id) => !stored.has(at(digests, id)));
      if (options.writeCache && isWorthRewriting(unstored.length, paths.length)) {
        const distinct = [...new Set(digests)];
        writeCache(root, 'modules', tableText(distinct, distinct.map(jsonFor)), warnings);
      }
      const modules = new Map<string, Module>();
      // Copies of a file, as in examples and fixtures, share one module.
      const byDigest = new Map<string | undefined, Module>();
      paths.forEach((path, id) =>
        modules.set(
          path,
          memo(byDigest, digests[id], () => JSON.parse(at(texts, id)) as Module),
        ),
      );
      return modules;
    },
  };
}

/** All keys and then all values, between NUL characters, which no path and no JSON holds. */
function tableText(keys: (string | undefined)[], values: (string | undefined)[]): string {
  return keys.concat(values).join('\0');
}

function readTable(text: string | undefined): Map<string, string | undefined> {
  const cells = text?.split('\0') ?? [];
  const table = new Map<string, string | undefined>();
  for (let row = 0; row < cells.length / 2; row++)
    table.set(at(cells, row), cells[row + cells.length / 2]);
  return table;
}
