import type { Unresolved } from '@ctxgraph/model';
import type { Files } from '@ctxgraph/workspace';
import type { SymbolNumbers } from '../compact/symbols';
import type { Resolver } from '../resolve/resolver';
import type { Alternatives } from './alternatives';
import type { ImplicitUses } from './auto-imports';
import type { ExportTable } from './export-table';
import type { GeneratedCode } from './generated';

export interface Taken {
  uses: number[];
  passages: Map<string, boolean>;
  missing: string[];
  runs: boolean;
}

/** What linking one file needs to know of all the others. */
export interface Linking {
  files: Files;
  resolver: Resolver;
  table: ExportTable;
  alternatives: Alternatives;
  /** The root of the project that holds a path, or `.`. */
  rootOf: (path: string) => string;
  /** The number of each file that the graph covers. */
  ids: Map<string, number>;
  symbols: SymbolNumbers;
  /** What each namespace that was taken whole stands for. */
  wholes: Map<string, Taken>;
  unresolved: Unresolved[];
  generated: GeneratedCode;
  implicitUses: ImplicitUses;
}
