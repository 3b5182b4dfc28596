/** What test files ran when they were recorded. It goes by content: no line, no commit, and no source. */

import type { Graph } from '@ctxgraph/graph';

/** A script as it was. */
export interface Version {
  path: string;
  /** A digest of its whole text, which spares parsing a file that has not changed. */
  text: string;
  /** A digest of the files that its imports meant. */
  imports: string;
  /** The id and the digest of each of its bodies. The first is what lies outside all functions. */
  bodies: [id: string, digest: string][];
}

/** The bodies of one script that a test ran, by their places. Tests share equal traces. */
export interface Trace {
  version: Version;
  ran: number[];
}

/** A file that bears on a test as a whole; with a closing slash, the names in a folder. */
export interface Input {
  path: string;
  digest: string;
  /** Set if the test itself read or ran it. Otherwise it may only have steered the run, as a lockfile does. */
  isUsed: boolean;
}

export interface Footprint {
  traces: Trace[];
  inputs: Input[];
}

export interface Entry extends Footprint {
  /** When it ran, by which the newest of several records wins. */
  at: number;
  /**
   * False if it failed, was skipped, or could not be followed to its end. It then counts as not
   * recorded: what it ran can add it to a selection, and never leave it out.
   */
  isWhole: boolean;
}

/** By the test's path. */
export type TestRecord = Map<string, Entry>;

export function merged(records: TestRecord[]): TestRecord {
  const all: TestRecord = new Map();
  const entries = records.flatMap((record) => [...record]).sort(([, a], [, b]) => a.at - b.at);
  for (const [test, entry] of entries) {
    const older = all.get(test);
    all.set(test, older && !entry.isWhole ? withLinksOf(older, entry) : entry);
  }
  return all;
}

/** A test that stopped early still leads to the files that it ran before, which the graph may not know. */
function withLinksOf(older: Footprint, entry: Entry): Entry {
  const known = new Set([
    ...entry.traces.map(({ version }) => version.path),
    ...entry.inputs.map(({ path }) => path),
  ]);
  return {
    ...entry,
    traces: [...entry.traces, ...older.traces.filter(({ version }) => !known.has(version.path))],
    inputs: [
      ...entry.inputs,
      ...older.inputs.filter(({ path, isUsed }) => isUsed && !known.has(path)),
    ],
  };
}

/** Drops the entries of files that are gone, or are no tests any more. */
export function ofPresentTests(record: TestRecord, { files }: Graph): TestRecord {
  return new Map([...record].filter(([test]) => files.get(test)?.suite !== undefined));
}

export function countWhole(record: TestRecord): number {
  return [...record.values()].filter(({ isWhole }) => isWhole).length;
}

export function tracesOn({ traces }: Footprint, path: string): Trace[] {
  return traces.filter(({ version }) => version.path === path);
}

/** The ids of the functions that a test ran in a file. */
export function functionsRun(footprint: Footprint, path: string): string[] {
  return tracesOn(footprint, path).flatMap(({ version, ran }) =>
    ran.flatMap((place) => (place === 0 ? [] : (version.bodies[place]?.[0] ?? []))),
  );
}

/** Whether a test read a file, or ran it where its functions could not be told apart. */
export function usesWhole({ inputs }: Footprint, path: string): boolean {
  return inputs.some(
    (input) =>
      input.isUsed &&
      (input.path.endsWith('/') ? path.startsWith(input.path) : input.path === path),
  );
}
