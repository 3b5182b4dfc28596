/** The source files of a workspace, indexed by what can tie two of them together. */

import { bareName, wordsIn, type AssessedFile, type Graph, type Use } from '@ctxgraph/graph';
import { append, folderOf, got, groupBy, nameOf, once } from '@ctxgraph/workspace';
import { Similarity } from './similarity';

/** A name that more files have, such as `index` or `route`, is told apart by its folder's. */
const SHARED_NAME = 3;

const known = new WeakMap<Graph['files'], Neighbourhood>();

/** A server answers many questions from the same files. */
export function neighbourhoodOf({ files, edges }: Graph): Neighbourhood {
  const around = known.get(files) ?? new Neighbourhood({ files, edges });
  known.set(files, around);
  return around;
}

export class Neighbourhood {
  readonly #sources: AssessedFile[];
  readonly #byFolder = once(() => groupBy(this.#sources, ({ path }) => folderOf(path)));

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
    const holders = new Map<string, string[]>();
    words.forEach((own, path) => {
      own.forEach((word) => {
        append(holders, word, path);
      });
    });
    return new Similarity(
      words.size,
      (path) => words.get(path) ?? [],
      (word) => holders.get(word) ?? [],
    );
  });

  /** By the declarations that they use. Two adapters of one interface use the same. */
  readonly uses = once(() => {
    const { files, edges } = this.graph;
    const declarations = new Map<string, Use>();
    const traitsOf = (path: string): string[] => {
      const file = files.get(path);
      const certain =
        file && isSource(file) ? file.uses.filter(({ isPossible }) => !isPossible) : [];
      const traits = certain.map((use) => {
        const trait = `${use.file}#${use.symbol}`;
        declarations.set(trait, use);
        return trait;
      });
      return [...new Set(traits)];
    };
    const holdersOf = (trait: string): string[] => {
      const { file, symbol } = got(declarations, trait);
      const users = edges
        .usesOf(file, symbol)
        .filter(({ user, use }) => !use.isPossible && isSource(user));
      return [...new Set(users.map(({ user }) => user.path))];
    };
    return new Similarity(this.#sources.length, traitsOf, holdersOf);
  });

  constructor(private readonly graph: Pick<Graph, 'files' | 'edges'>) {
    this.#sources = [...graph.files.values()].filter(isSource);
  }

  beside(path: string): AssessedFile[] {
    return this.#byFolder().get(folderOf(path)) ?? [];
  }

  /** With the barrels that only pass its names on, which are no users. */
  importersOf(path: string): AssessedFile[] {
    return this.graph.edges.importersOf(path).filter(({ inert }) => !inert);
  }
}

function isSource({ kind, inert }: AssessedFile): boolean {
  return kind === 'source' && !inert;
}
