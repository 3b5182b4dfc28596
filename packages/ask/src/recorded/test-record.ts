/** What test files ran when they were recorded. It goes by content: no line, no commit, and no source. */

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

export interface Proof {
  traces: Trace[];
  inputs: Input[];
}

export interface Entry {
  /** When it ran, by which the newest of several records wins. */
  at: number;
  /** `undefined` if it failed, was skipped, or could not be followed to its end. */
  proof: Proof | undefined;
}

/** By the test's path. */
export type TestRecord = Map<string, Entry>;

export function merged(records: TestRecord[]): TestRecord {
  const all: TestRecord = new Map();
  for (const [test, entry] of records.flatMap((record) => [...record]))
    if (entry.at >= (all.get(test)?.at ?? 0)) all.set(test, entry);
  return all;
}

export function tracesOn({ traces }: Proof, path: string): Trace[] {
  return traces.filter(({ version }) => version.path === path);
}

/** The ids of the functions that a test ran in a file. */
export function functionsRun(proof: Proof, path: string): string[] {
  return tracesOn(proof, path).flatMap(({ version, ran }) =>
    ran.flatMap((place) => (place === 0 ? [] : (version.bodies[place]?.[0] ?? []))),
  );
}

/** Whether a test read a file, or ran it where its functions could not be told apart. */
export function usesWhole({ inputs }: Proof, path: string): boolean {
  return inputs.some(
    (input) =>
      input.isUsed &&
      (input.path.endsWith('/') ? path.startsWith(input.path) : input.path === path),
  );
}
