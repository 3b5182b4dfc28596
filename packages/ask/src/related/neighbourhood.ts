/** The source files of a workspace, indexed by what can tie two of them together. */

import { bareName, wordsIn, type AssessedFile, type Graph } from '@ctxgraph/graph';
import { append, folderOf, groupBy, nameOf, once } from '@ctxgraph/workspace';
import { Similarity } from './similarity';

/** A name that more files have, such as `index` or `route`, is told apart by its folder's. */
const SHARED_NAME = 3;

export class Neighbourhood {
  readonly #sources: AssessedFile[];
  readonly #byFolder = once(() => groupBy(this.#sources, ({ path }) => folderOf(path)));
  readonly #importers = once(() => {
    const importers = new Map<string, AssessedFile[]>();
    this.graph.files.forEach((file) => {
      if (file.inert) return;
      for (const { file: imported } of file.imports) append(importers, imported, file);
    });
    return importers;
  });

  readonly names = once(() => {
    const namesakes = groupBy(this.#sources, ({ path }) => bareName(path));
    const words = new Map<string, string[]>();
    namesakes.forEach((files, name) => {
      const own = wordsIn(name);
      for (const { path } of files) {
        const folder = files.length > SHARED_NAME ? wordsIn(nameOf(folderOf(path))) : [];
        words.set(path, [...new Set(own.concat(folder))]);
      }
    });
    return new Similarity(words);
  });

  /** By the declarations that they use. Two adapters of one interface use the same. */
  readonly uses = once(() => {
    const used = new Map<string, string[]>();
    for (const { path, uses } of this.#sources) {
      const certain = uses.filter(({ isPossible }) => !isPossible);
      used.set(path, [...new Set(certain.map(({ file, symbol }) => `${file}#${symbol}`))]);
    }
    return new Similarity(used);
  });

  constructor(private readonly graph: Graph) {
    this.#sources = [...graph.files.values()].filter(
      ({ kind, inert }) => kind === 'source' && !inert,
    );
  }

  beside(path: string): AssessedFile[] {
    return this.#byFolder().get(folderOf(path)) ?? [];
  }

  /** With the barrels that only pass its names on, which are no users. */
  importersOf(path: string): AssessedFile[] {
    return this.#importers().get(path) ?? [];
  }
}
