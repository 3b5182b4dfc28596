/** A file of the graph: what it takes from the others, and who uses and tests it. */

import type { Declaration } from './module';
import type { Risk } from './risk';

export type FileKind = 'source' | 'test' | 'support' | 'config' | 'asset';
/** One file that another imports, over all the statements that name it. */
export interface FileImport {
  file: string;
  /** As written, for real imports: not for a mock or a path that is only named. */
  specifiers: string[];
  /** The names asked for, as the importer spells them; `*` stands for all. */
  names: string[];
  /** `eager` runs when the importer loads, `lazy` may run later, `types` never runs. */
  timing: 'eager' | 'lazy' | 'types';
}

/** An imported name, followed to the file that declares it. */
export interface Use {
  file: string;
  /** The name under which the declaring file exports it. */
  symbol: string;
  /** The name that the importer asked for, which a barrel may have changed. */
  name: string;
  typeOnly: boolean;
  /** Set if the importer only passes its whole module on, and so may or may not use it. */
  isPossible?: true;
}

/** A barrel that uses pass through on their way to a declaration. */
export interface Passage {
  file: string;
  typeOnly: boolean;
}

/** What loads a file, other than an import. */
export interface EntryKind {
  /** A phrase such as `Next.js page`. */
  kind: string;
  /** The address that it serves, or the name under which it is run. */
  name?: string | undefined;
  /** The full path of each HTTP handler in the file, with the prefixes of its mounts: `/orders/:id`. */
  routes?: string[];
  /** Set if a script or a pipeline outside the file's project runs it. */
  isRunFromOutside?: boolean;
}

/** What one file takes from the others. */
export interface Links {
  imports: FileImport[];
  uses: Use[];
  passages: Passage[];
  /** Names that the file re-exports one by one. They are no uses: its importers use them. */
  forwards: Use[];
  /** Files that run for their effects: bare imports, mocks, a test's setup files. */
  loads: string[];
  /** Names that it asks for and that nothing exports. */
  missing: string[];
  /** Packages from outside the workspace. */
  externals: string[];
  /** Imports into the workspace that reach no file, by the path or package root they aim at. */
  aims: { path: string; typeOnly: boolean }[];
}

export interface File extends Links {
  path: string;
  project: string | null;
  kind: FileKind;
  /** A fixture that nothing imports: its own imports are sample text, not dependencies. */
  inert: boolean;
  description: string | undefined;
  declarations: Declaration[];
  entry: EntryKind | undefined;
  /** The layouts and middleware that it runs inside. */
  wrappers: string[];
  /** Set if code is generated from it, as from a schema. */
  isGeneratorSource: boolean;
  /** The names that it declares for all files, without an export. */
  globals: string[];
  /** In another language: what it declares at its top level for others. */
  publicNames: string[];
  /** The files that it mocks. `keepsReal` is set where the mock is built on the real module. */
  mocks: { file: string; keepsReal: boolean }[];
  /** Whether it is source with tests inside. */
  hasTests: boolean;
  /** Whether the file holds anything that a test could run. */
  runnable: boolean;
  /** For a test, or source that holds tests: the suite to run it with, by its place in the graph's. */
  suite: number | undefined;
}

/** The tests that reach a file. */
export interface TestReach {
  /** The tests of the file itself, best first: namesakes, users of its exports, callers of its route. */
  own: string[];
  /** Those, and then the closest few in the file's own project that do not mock it. */
  nearest: string[];
  /** Set if it has no test of its own, and the closest ones all mock it. */
  isMocked: boolean;
  /** Every project with a test that reaches the file through no module which it mocks. */
  projects: string[];
  reached: boolean;
  /** Set if it has no test of its own, and each test that reaches it mocks a module on the way. */
  isBehindMocks: boolean;
  /** Whether a test reaches it, or may. */
  isPossible: boolean;
  /** The suites that may cover it without importing it. */
  suites: number[];
}

export interface AssessedFile extends File {
  risk: Risk;
  tests: TestReach;
  /** Source with code to run that no test reaches, and that none may. */
  untested: boolean;
  /** The files that use what it declares, load it, or get names through it. */
  users: string[];
  /** The other projects that those files are in. */
  usedBy: string[];
  /** Whether it is part of an example, a fixture or a documentation site. */
  isExample: boolean;
}

export function entryText(
  { kind, name }: EntryKind,
  quote = (text: string): string => text,
): string {
  return name === undefined ? kind : `${kind} ${quote(name)}`;
}
