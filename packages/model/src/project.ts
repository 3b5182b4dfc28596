/** A project of the graph: what defines it, what it offers and what it depends on. */

import type { JsonObject, Manifest, PackageManager } from '@ctxgraph/workspace';
import type { Declaration, Doc } from './module';
import type { Risk } from './risk';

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
