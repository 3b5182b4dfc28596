import type { Unresolved } from '@ctxgraph/model';
import type { Files } from '@ctxgraph/workspace';
import type { Resolver } from '../resolve/resolver';
import type { Alternatives } from './alternatives';
import type { ImplicitUses } from './auto-imports';
import type { ExportTable } from './export-table';
import type { GeneratedCode } from './generated';

/** What linking one file needs to know of all the others. */
export interface Linking {
  files: Files;
  resolver: Resolver;
  table: ExportTable;
  alternatives: Alternatives;
  /** The root of the project that holds a path, or `.`. */
  rootOf: (path: string) => string;
  isListed: (path: string) => boolean;
  unresolved: Unresolved[];
  generated: GeneratedCode;
  implicitUses: ImplicitUses;
}
