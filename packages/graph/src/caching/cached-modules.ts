/** Parses only the files that changed, and tells without more work whether they say anything new. */

import type { Module } from '@ctxgraph/model';
import {
  at,
  digestOf,
  firstOf,
  isWorthRewriting,
  memo,
  once,
  readCache,
  writeCache,
  type Files,
} from '@ctxgraph/workspace';
import { parseFiles, type Meanwhile } from '../parse/parse-files';
import { keyOfFile } from './keys';
import { decoded } from './memory';
import type { GraphOptions } from './options';

export interface ParsedFiles {
  /** Stays the same under any edit that changes no import, export or description. */
  digest: () => string;
  /** Parses what the cache lacks, and so can change the digest, if a file was edited meanwhile. */
  load: () => Promise<Map<string, Module>>;
  /** What the files say now, to compare with later. Only after `load`. */
  snapshot: () => string;
  /** The digest at a snapshot, and the edits since; `undefined` if they are many or not known. */
  since: (snapshot: string) => Promise<{ digest: string; edits: Edit[] } | undefined>;
}

export interface Edit {
  path: string;
  before: Module;
  after: Module;
}

/** Each is parsed again for every comparison. */
const MAX_EDITS = 20;

/** @param onFirstRun what the main thread may do while others parse, where nothing is cached. */
export async function cachedModules(
  files: Files,
  paths: string[],
  options: GraphOptions,
  warnings: string[],
  onFirstRun?: Meanwhile,
): Promise<ParsedFiles> {
  const [{ root }, { memory }] = [files, options];
  const keys = paths.map((path) => keyOfFile(files, path));
  const known = readTable(readCache(root, 'stamps'));
  const digests = keys.map((key) => (key === undefined ? undefined : known.get(key)));

  const storedModules = once(() =>
    decoded(memory, 'modules', readCache(root, 'modules') ?? '', readTable),
  );
  const fresh = new Map<string, string>();
  /** The modules that the cache lacks. */
  let lagging: string[] = [];
  /** @returns whether there was anything to parse. */
  const parseWhere = async (
    isWanted: (digest: string | undefined, id: number) => boolean,
    meanwhile?: Meanwhile,
  ): Promise<boolean> => {
    const wanted = [...paths.keys()].filter((id) => isWanted(digests[id], id));
    const parsed = await parseFiles(
      root,
      wanted.map((id) => at(paths, id)),
      options.onProgress,
      meanwhile,
    );
    for (const [index, digest, json] of parsed) {
      digests[at(wanted, index)] = digest;
      fresh.set(digest, json);
    }
    return wanted.length > 0;
  };
  const meanwhile = known.size === 0 ? onFirstRun : undefined;
  if ((await parseWhere((digest) => digest === undefined, meanwhile)) && options.writeCache)
    writeCache(root, 'stamps', tableText(keys, digests), warnings);

  return {
    digest: () => digestOf(digests.join()),
    /** The modules are stored by digest, and are read only when a graph is built. */
    async load() {
      const stored = storedModules();
      const jsonFor = (digest: string | undefined): string | undefined =>
        digest && (stored.get(digest) ?? fresh.get(digest));
      await parseWhere((digest) => jsonFor(digest) === undefined);

      const texts = digests.map(jsonFor);
      lagging = digests
        .filter((digest) => digest !== undefined)
        .filter((digest) => !stored.has(digest));
      if (options.writeCache && isWorthRewriting(lagging.length, paths.length)) {
        lagging = [];
        const distinct = [...new Set(digests)];
        writeCache(root, 'modules', tableText(distinct, distinct.map(jsonFor)), warnings);
      }
      const modules = new Map<string, Module>();
      // Copies of a file, as in examples and fixtures, share one module.
      const byDigest = new Map<string | undefined, Module>();
      paths.forEach((path, id) =>
        modules.set(
          path,
          memo(
            byDigest,
            digests[id],
            () => memory?.modules.get(digests[id]) ?? (JSON.parse(at(texts, id)) as Module),
          ),
        ),
      );
      if (memory) memory.modules = byDigest;
      return modules;
    },
    snapshot: () =>
      `${digests.join()}\n${tableText(
        lagging,
        lagging.map((digest) => fresh.get(digest)),
      )}`,
    async since(snapshot) {
      const [list = '', table] = snapshot.split('\n');
      const former = list.split(',');
      const edited = [...paths.keys()].filter((id) => digests[id] !== former[id]);
      if (edited.length > MAX_EDITS) return undefined;
      const tables = [fresh, readTable(table), storedModules()];
      const jsonFor = (digest = ''): string | undefined =>
        firstOf(tables, (each) => each.get(digest));
      await parseWhere((digest, id) => digest !== former[id] && jsonFor(digest) === undefined);

      const edits: Edit[] = [];
      for (const id of edited) {
        const [before, after] = [former[id], digests[id]].map(jsonFor);
        if (before === undefined || after === undefined) return undefined;
        edits.push({
          path: at(paths, id),
          before: JSON.parse(before) as Module,
          after: JSON.parse(after) as Module,
        });
      }
      return { digest: digestOf(list), edits };
    },
  };
}

/** All keys and then all values, between NUL characters, which no path and no JSON holds. */
function tableText(keys: (string | undefined)[], values: (string | undefined)[]): string {
  return keys.concat(values).join('\0');
}

function readTable(text: string | undefined): Map<string, string | undefined> {
  const cells = text ? text.split('\0') : [];
  const table = new Map<string, string | undefined>();
  for (let row = 0; row < cells.length / 2; row++)
    table.set(at(cells, row), cells[row + cells.length / 2]);
  return table;
}
