/** What an import meant at the base, where its file has since been moved or deleted. */

import { posix } from 'node:path';
import { withoutScriptEnding, type Names } from '@ctxgraph/graph';
import { folderOf, relativePath } from '@ctxgraph/workspace';
import type { FileChange } from '../history/changes';

export class FormerFiles {
  readonly #byStem: Map<string, FileChange>;

  constructor(
    changes: FileChange[],
    private readonly names: Names,
  ) {
    this.#byStem = new Map(
      changes.flatMap((change) =>
        change.before === undefined || change.before === change.after
          ? []
          : [[withoutScriptEnding(change.before), change]],
      ),
    );
  }

  find(specifier: string, importer: string): FileChange | undefined {
    if (/^\.\.?(\/|$)/.test(specifier)) {
      const stem = withoutScriptEnding(posix.join(folderOf(importer), specifier));
      return this.#byStem.get(stem) ?? this.#byStem.get(posix.join(stem, 'index'));
    }
    if (this.names.resolve(specifier, importer) !== undefined) return undefined;
    return [...this.#byStem.values()].find((change) =>
      this.#isAliasOf(change, specifier, importer),
    );
  }

  /** An alias meant a moved file if the same move, made on the alias, leads to its new place. */
  #isAliasOf({ before, after }: FileChange, specifier: string, importer: string): boolean {
    if (before === undefined || after === undefined) return false;
    const alias = withoutScriptEnding(specifier);
    const [from, to] = [withoutScriptEnding(before), withoutScriptEnding(after)];
    return [from, from.replace(/\/index$/, '')].some((stem) => {
      if (posix.basename(stem) !== posix.basename(alias)) return false;
      const moved = posix.join(alias, relativePath(stem, to));
      return this.names.resolve(moved + specifier.slice(alias.length), importer) === after;
    });
  }
}
