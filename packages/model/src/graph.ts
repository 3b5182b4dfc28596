/** The graph: plain data that is built once and then only asked. */

import type { JsonObject, Manifest, PackageManager, Workspace } from '@ctxgraph/workspace';
import type { Declaration, Doc } from './module';

export type FileKind = 'source' | 'test' | 'support' | 'config' | 'asset';
export type RiskLevel = 'low' | 'medium' | 'high' | 'unknown';

/** Why a file may have users that the graph lacks. */
export type HiddenCause =
  | 'unparsed'
  | 'unfollowed-import'
  | 'unimported'
  | 'only-by-name'
  | 'also-by-name'
  | 'only-tests'
  | 'passed-on'
  | 'needs-no-import'
  | 'skipped-here'
  | 'skipped-in-dependent';

export type RiskReason =
  /** Direct users: files, those of them in other projects, the names that they take, and those projects. A project has no count of files. */
  | { kind: 'users'; files: number; foreignFiles: number; names: number; projects: number }
  /** Users in examples and documentation sites, which are counted apart. */
  | { kind: 'examples'; files: number }
  /** For a file in a language that is not parsed: how many projects use its own. */
  | { kind: 'project-users'; projects: number }
  | { kind: 'hidden'; cause: HiddenCause }
  | {
      kind:
        | 'no-other-project'
        | 'published'
        | 'entry-point'
        | 'has-entry-points'
        | 'used-outside'
        | 'run-from-outside'
        | 'stated-link'
        | 'generator-source'
        | 'untested'
        | 'in-cycle';
    };

export interface Risk {
  level: RiskLevel;
  reasons: RiskReason[];
}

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

export interface Target {
  /** The shell command behind it, where there is one. */
  command?: string;
  /** The folder in which that command runs. */
  cwd?: string;
  executor?: string;
  /** The options of that executor. */
  options?: JsonObject;
  /** What each of its configurations puts over them. */
  configurations?: JsonObject[];
  /** Whether Nx can run it; a script that Nx does not include is run by the package manager. */
  inNx: boolean;
}

export interface PartCommand {
  role: 'Test' | 'Lint' | 'Build';
  cwd: string;
  env?: Record<string, string>;
  args: string[];
  /** The place of an argument that may list several projects, with commas. */
  listAt?: number;
  /** What must succeed first. */
  before?: PartCommand[];
  /** Set if it runs tests that the first command leaves out. Documents show only the first. */
  isFurther?: boolean;
  /** Set if it is given only for a change to one of these files. */
  onlyFor?: string[];
}

/** A dependency on the project in a folder. */
export interface Need {
  root: string;
  kind: EdgeKind;
  /** The folder with that project's test code, if this one takes it in, as from a test jar. */
  testCode?: string;
}

/** Files outside a project's folder that its build takes in. */
export interface Intake {
  glob: string;
  /** Set if that makes it depend on the project which holds them. */
  kind?: EdgeKind;
  /** Set if only its tests take them, so that its dependents are not affected. */
  isForTests?: boolean;
  /** Set if others may read them in ways that we do not see, so that knowing this reader rules out none. */
  isShared?: boolean;
}

/** What an ecosystem besides JavaScript knows of a project. One folder may be a crate and a Python package. */
export interface Part {
  tool: string;
  name: string;
  root: string;
  /** The path of the file that defines it. */
  manifest: string;
  description: string | undefined;
  keywords: string[];
  published: boolean;
  isApplication: boolean;
  needs: Need[];
  intakes: Intake[];
  /** From outside the workspace, and needed at run time. */
  libraries: string[];
  commands: PartCommand[];
  /** The same for the whole build that it belongs to. */
  commandsForAll: PartCommand[];
  /** What only running its build would show, as phrases in Markdown. */
  notFollowed: string[];
  /** The packages whose scripts may build it. No manifest states that dependency, so it is no edge. */
  builders: string[];
}

/** A project as its manifests or Nx describe it, before any import is read. */
export interface DeclaredProject {
  name: string;
  root: string;
  description: string | undefined;
  tags: string[];
  manifest: Manifest | undefined;
  /** Whether the package manager knows it, as a member of the workspace or as the root. */
  isPackage: boolean;
  /** For a member of a workspace inside this one, which keeps its own documents: that folder. */
  guestOf?: string;
  /** Set for a folder that no manifest defines, so that its dependencies are not known. */
  isGuessed?: boolean;
  /** Set for a package that installs by itself, with this tool, in a repository without a workspace. */
  installer?: PackageManager;
  parts: Part[];
  targets: Record<string, Target>;
  /** Dependencies that Nx or another task runner knows beyond `package.json`; `implicit` ones stand in no code. */
  nxDependencies: { project: string; implicit: boolean }[];
}

/** Why one project depends on another, strongest first. */
export const EDGE_KINDS = ['runtime', 'types', 'tests', 'config', 'declared'] as const;
export type EdgeKind = (typeof EDGE_KINDS)[number];

export interface ProjectEdge {
  project: string;
  kind: EdgeKind;
}

export interface Export {
  name: string;
  /** Where it is declared; `symbol` is `*` for a whole module under one name. */
  file: string;
  symbol: string;
  kind: Declaration['kind'];
  doc: Doc | undefined;
  /** Set if `file` only passes it on from this specifier, which leads out of the graph. */
  outside?: string;
}

/** A file through which a project is meant to be imported. */
export interface Entry {
  specifier: string;
  file: string;
  /** Whether a `*` pattern opens it, along with any number of others. */
  byPattern: boolean;
  exports: Export[];
  /** The files through which those reach it. */
  barrels: string[];
  /** Specifiers of `export *` whose names we cannot see. */
  opaque: string[];
}

export interface Project extends DeclaredProject {
  /** Left out by the config: it gets no documents, and still counts as a dependent. */
  excluded: boolean;
  published: boolean;
  entries: Entry[];
  dependencies: ProjectEdge[];
  dependents: ProjectEdge[];
}

export interface AssessedProject extends Project {
  /** Of its source files, in lower case. */
  languages: string[];
  risk: Risk;
  /** Whether it is an example, a fixture or a documentation site. */
  isExample: boolean;
}

/** An import that could not be followed. */
export interface Unresolved {
  file: string;
  specifier: string;
  reason: 'missing' | 'generated' | 'computed' | 'no-source';
  /** The path that was looked for, or the root of the package that was. */
  aim?: string | undefined;
  /** The files that it may mean: these, or the source of one project in that folder. */
  candidates: string[] | { folder: string };
}

/** Tests that one command runs: a runner, its config, and the script or target that starts it. */
export interface Suite {
  /** `undefined` for tests that no runner is known to take, and for a script whose tests we cannot see. */
  runner: string | undefined;
  project: string | null;
  /** That of the manifest or project which starts it. */
  folder: string;
  configs: string[];
  /** What it loads before any of its tests. */
  setup: string[];
  start: SuiteStart;
  /** The settings that could not be read without running the config, and what they may hide. */
  unread: { keys: string[]; hidesFiles: boolean; hidesSetup: boolean } | undefined;
  tests: string[];
  drives: Drives | undefined;
}

/** The tests of a suite that drive a browser, a server or a process, and what they may run that way. */
export interface Drives {
  tests: string[];
  /** The projects that they run as a whole, with their config and assets. */
  projects: Driven[];
  /** The tests again, grouped by the files at which they may start code. */
  runs: { tests: string[]; starts: string[] }[];
}

export interface Driven {
  project: string | null;
  /** Set if it is a package inside that project, with tests of its own. */
  folder?: string;
  /** What shows it, as a phrase such as `its config starts the project`. */
  reason: string;
}

export interface SuiteStart {
  /** The script or target, if there is one. */
  target: string | undefined;
  /** Every script or target that starts the same tests, that one included. */
  scripts: string[];
  /**
   * What may be added to it: paths and flags; flags alone, since it names paths itself; the options
   * of an executor; or nothing, since it goes on after the runner, watches or passes over tests.
   */
  takes: 'paths' | 'flags' | 'options' | 'nothing';
  /** Whether the `test` script beside it runs it. */
  isUsual: boolean;
  /** The runner's arguments in that target. */
  args: string[];
  cwd: string;
  /** How to start the runner without the target. `undefined` if only a shell could. */
  direct:
    | {
        before: ScriptStep[];
        env: Record<string, string>;
        start: string[];
        args: string[];
        /** What it must be given to run the whole suite. */
        paths: string[];
      }
    | undefined;
}

/** What a script runs before its runner, such as a build: a command, or another script. */
export type ScriptStep =
  { cwd: string; env: Record<string, string>; words: string[] } | { script: string };

/** One file depending on another, seen from the other. */
export interface Edge {
  user: AssessedFile;
  kind: 'use' | 'load' | 'wrap' | 'passage' | 'forward' | 'import';
  symbol: string | undefined;
  typeOnly: boolean;
}

export interface UseBy {
  user: AssessedFile;
  use: Use;
}

/** The graph turned round. Each answer costs in proportion to its own size. */
export interface Edges {
  /** The files with an import of one, in order of path. */
  importersOf: (path: string) => AssessedFile[];
  /** Each use of one declaration, or each named re-export of it. */
  usesOf: (path: string, symbol: string, kind?: 'uses' | 'forwards') => UseBy[];
  /** The edges of all kinds that end at a file, in order of user, from the users that count. */
  into: (path: string, counts: (user: AssessedFile) => boolean) => Edge[];
}

export interface Graph {
  workspace: Workspace;
  /** By name, in order of name. */
  projects: Map<string, AssessedProject>;
  /** By path, in order of path. */
  files: Map<string, AssessedFile>;
  edges: Edges;
  unresolved: Unresolved[];
  suites: Suite[];
  /** Groups of projects that import each other at run time. */
  cycles: string[][];
  names: () => Promise<Names>;
  warnings: string[];
}

export interface Names {
  /** Every name that a file exports, followed to its declaration. */
  exportsOf: (path: string) => Export[];
  /** The barrels between a file and the declaration of one of its names. */
  barrelsOf: (path: string, name: string) => string[];
  /** Whether a file is known not to export a name. */
  lacks: (path: string, name: string) => boolean;
  /** The file of the workspace that a specifier means, seen from a path. */
  resolve: (specifier: string, importer: string) => string | undefined;
}

/** Builds the graph of the workspace around a folder, as it is now; for `about`, see `GraphOptions`. */
export type LoadGraph = (cwd: string, about?: string[]) => Promise<Graph>;

export function entryText(
  { kind, name }: EntryKind,
  quote = (text: string): string => text,
): string {
  return name === undefined ? kind : `${kind} ${quote(name)}`;
}
