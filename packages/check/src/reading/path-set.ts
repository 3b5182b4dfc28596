/** Files and folders, found by their ends as people write them. */

import { withoutScriptEnding } from '@ctxgraph/graph';
import { groupBy, nameOf } from '@ctxgraph/workspace';

export const FILE_ENDING =
  /\.([cm]?[jt]sx?|jsonc?|md[xc]?|ya?ml|toml|s?css|html|vue|svelte|astro|sh|py|go|rs|sql|txt|prisma|graphql)$/;

export class PathSet {
  readonly #byStem: Map<string, string[]>;

  constructor(paths: Iterable<string>) {
    this.#byStem = groupBy([...paths], (path) => withoutEnding(nameOf(path)));
  }

  /** Those with the same name, or another ending. */
  alike(path: string): string[] {
    return this.#byStem.get(withoutEnding(nameOf(path))) ?? [];
  }

  /** A script may be written without its ending, as in an import. */
  endingIn(path: string): string[] {
    return this.alike(path).filter(
      (other) =>
        `/${other}`.endsWith(`/${path}`) || `/${withoutScriptEnding(other)}`.endsWith(`/${path}`),
    );
  }

  at(path: string): string[] {
    return this.alike(path).filter(
      (other) => other === path || withoutScriptEnding(other) === path,
    );
  }
}

export function withoutEnding(path: string): string {
  return path.replace(FILE_ENDING, '');
}
