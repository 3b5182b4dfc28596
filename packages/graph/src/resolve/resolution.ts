/** What a specifier means. */

import type { Unresolved } from '@ctxgraph/model';

export type Resolution =
  | {
      kind: 'file';
      path: string;
      /** Files that stand in for it on another platform or under another condition. */
      variants: string[];
      /** Those of them that the same specifier names, and its `.d.ts`: the importer imports these too. */
      twins?: string[];
    }
  | { kind: 'external'; name: string }
  /** A built-in module, a virtual one, a secret or a document: nothing to follow and nothing to report. */
  | { kind: 'none' }
  | {
      kind: 'unresolved';
      reason: Unresolved['reason'];
      /** The path that was looked for, or the root of the package that was. */
      path?: string;
    };
