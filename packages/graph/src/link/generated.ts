/** Leads generated code back to what it is made from. */

import { withoutScriptEnding, type Generated } from '@ctxgraph/model';
import { firstOf, folderOf, foldersUp, memo, NOTHING } from '@ctxgraph/workspace';
import type { Resolution } from '../resolve/resolution';

export class GeneratedCode {
  readonly sources: Set<string>;
  /** By the path of a folder, or of a file less its ending. */
  readonly #byOutput = new Map<string, string[]>();
  readonly #byFolder = new Map<string, string[] | undefined>();

  constructor(
    private readonly all: Generated[],
    private readonly rootOf: (path: string) => string,
  ) {
    this.sources = new Set(all.flatMap(({ sources }) => sources));
    for (const { outputs, sources } of all)
      for (const output of outputs.filter((path) => path !== rootOf(path)).map(withoutScriptEnding))
        this.#byOutput.set(output, [...(this.#byOutput.get(output) ?? []), ...sources]);
  }

  /** What a file or folder is made from, whether it exists or not. */
  behindPath(path: string): string[] {
    if (this.all.length === 0) return NOTHING;
    const sources =
      this.#byOutput.get(withoutScriptEnding(path)) ?? this.#behindFolder(folderOf(path));
    return sources === undefined || this.sources.has(path) ? NOTHING : sources;
  }

  #behindFolder(folder: string): string[] | undefined {
    return memo(this.#byFolder, folder, () =>
      firstOf(foldersUp(folder), (place) => this.#byOutput.get(place)),
    );
  }

  /** What an import that reaches no file of the graph is made from. */
  behind(target: Resolution | undefined, importer: string): string[] {
    if (target?.kind === 'unresolved' && target.path !== undefined)
      return this.behindPath(target.path);
    if (target?.kind !== 'external' || this.all.length === 0) return NOTHING;
    const filling = this.all
      .filter(({ packages }) => packages?.includes(target.name))
      .flatMap(({ sources }) => sources);
    const own = filling.filter((source) => this.rootOf(source) === this.rootOf(importer));
    return own.length > 0 ? own : filling;
  }
}
