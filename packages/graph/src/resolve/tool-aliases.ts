/** The aliases of bundlers and test runners, each for the folder of its config. */

import { located, regExpOf, ROOT, type AliasRule } from '@ctxgraph/model';
import { foldersUp, groupBy, memo } from '@ctxgraph/workspace';

export interface ScopedAliases {
  folder: string;
  rules: AliasRule[];
  /** A runner's alias for a real package is a stub, and leaves what the source means alone. */
  forTests: boolean;
  /** Set if they hold only in some builds, beside the folder's usual ones. */
  isConditional?: boolean;
}

export class ToolAliases {
  readonly #byFolder: Map<string, ScopedAliases[]>;
  readonly #expressions = new Map<string, RegExp | undefined>();

  constructor(private readonly all: ScopedAliases[]) {
    this.#byFolder = groupBy(all, ({ folder }) => folder);
  }

  /** The nearest folder, at or above this one, that has aliases. */
  scopeOf(folder: string): string {
    return [...foldersUp(folder)].find((above) => this.#byFolder.has(above)) ?? '.';
  }

  /** What a specifier may stand for in a folder, nearest config first: `./path` from the root, or a specifier. */
  in(folder: string, specifier: string, withTests: boolean): string[] {
    const scopes = [...foldersUp(folder)].flatMap((above) => this.#byFolder.get(above) ?? []);
    return this.#apply(
      scopes.filter(({ forTests }) => withTests || !forTests),
      specifier,
    );
  }

  /** What it may stand for in each of the builds that have aliases of their own. */
  byCondition(folder: string, specifier: string): string[][] {
    return [...foldersUp(folder)]
      .flatMap((above) => this.#byFolder.get(above) ?? [])
      .filter(({ isConditional, forTests }) => isConditional && !forTests)
      .map((scope) => this.#apply([scope], specifier));
  }

  /** As {@link in}, by the aliases of any folder, since an application bundles the source of its libraries. */
  anywhere(specifier: string): string[] {
    return this.#apply(this.all, specifier);
  }

  #apply(scopes: ScopedAliases[], specifier: string): string[] {
    return scopes
      .flatMap(({ rules }) => rules)
      .flatMap(({ find, to }) => {
        const expression = memo(this.#expressions, find, () => regExpOf(find));
        if (!expression?.test(specifier)) return [];
        return to
          .map((template) => specifier.replace(expression, template))
          .flatMap((target) => {
            if (target.startsWith(ROOT)) return `./${located('.', target)}`;
            return /^[./]/.test(target) ? [] : target;
          });
      });
  }
}
