/** Leads generated code back to what it is made from. */

import { isInside, NOTHING } from '@ctxgraph/workspace';
import type { Generated } from '../conventions/convention';
import { withoutScriptEnding } from '../parse/endings';
import type { Resolution } from '../resolve/resolver';

export class GeneratedCode {
  readonly sources: Set<string>;

  constructor(
    private readonly all: Generated[],
    private readonly rootOf: (path: string) => string,
  ) {
    this.sources = new Set(all.flatMap(({ sources }) => sources));
  }

  /** What a file or folder is made from, whether it exists or not. */
  behindPath(path: string): string[] {
    if (this.all.length === 0) return NOTHING;
    const stem = withoutScriptEnding(path);
    return this.all
      .filter(
        ({ outputs, sources }) =>
          !sources.includes(path) &&
          outputs.some(
            (output) =>
              withoutScriptEnding(output) === stem ||
              (output !== this.rootOf(output) && isInside(output, path)),
          ),
      )
      .flatMap(({ sources }) => sources);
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
