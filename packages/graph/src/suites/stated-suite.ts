import type { AliasRule, ServerSigns, Suite } from '@ctxgraph/model';
import type { JsonObject } from '@ctxgraph/workspace';

/** A suite as its script and config state it. Linking adds what its tests reach. */
export interface StatedSuite extends Omit<Suite, 'tests' | 'drives'> {
  parts: StatedPart[];
  /** Files named like tests that it was told to leave out. */
  excluded: string[];
  /** Whether its script names a path that the workspace lacks, such as one that a build makes. */
  namesMissingPath: boolean;
  /** Set if it only stands for the tests that this script passes over. */
  leftOutBy?: string | undefined;
  server: ServerSigns | undefined;
  /** The options of its executor, which may name the application that it starts. */
  options: JsonObject | undefined;
}

export interface StatedPart {
  root: string;
  taken: string[];
  /** The taken files that only match because a part of its config cannot be read. */
  guessed: string[];
  /** Where its globs cannot be read: taken if they declare tests, whatever their names. */
  perhaps: string[];
  /** Taken if they hold tests. */
  inSource: string[];
  setup: string[];
  aliases: AliasRule[];
}
