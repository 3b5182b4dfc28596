import type { JsonObject } from '@ctxgraph/workspace';
import type { AliasRule } from '../conventions/alias-rules';
import type { ServerSigns } from '../conventions/runner';
import type { Suite } from '../model';

/** A suite as its script and config state it. Linking adds what its tests reach. */
export interface StatedSuite extends Omit<Suite, 'tests' | 'drives'> {
  parts: StatedPart[];
  /** Files named like tests that it was told to leave out. */
  excluded: string[];
  server: ServerSigns | undefined;
  /** The options of its executor, which may name the application that it starts. */
  options: JsonObject | undefined;
}

export interface StatedPart {
  root: string;
  taken: string[];
  /** Where its globs cannot be read: taken if they declare tests, whatever their names. */
  perhaps: string[];
  /** Taken if they hold tests. */
  inSource: string[];
  setup: string[];
  aliases: AliasRule[];
}
