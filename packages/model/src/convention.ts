import {
  asObject,
  asString,
  type Files,
  type JsonObject,
  type Manifest,
} from '@ctxgraph/workspace';
import type { AliasRule } from './alias-rules';
import type { EntryKind } from './file';
import type { Target } from './project';
import type { ConfigReader, Runner } from './runner';
import type { Settings } from './settings';

/** All that we know of one test runner, framework or bundler. The stages ask these, and name no tool. */
export interface Convention {
  /** As documents spell it. */
  name: string;
  /** The packages whose presence in a manifest shows that it is used there. */
  packages?: string[];
  /** Set if it makes applications that listen: the port that they use unless told otherwise. */
  port?: number;
  /** Set if it runs tests. */
  runner?: Runner;
  /** The objects on which tests call `mock`. */
  mockers?: string[];
  /** What its packages export to configs, by specifier. They are never loaded. */
  standIns?: Record<string, JsonObject>;
  /** The names of its config files. It applies to a folder that holds one, or that has one of its packages. */
  configs?: RegExp;
  /** Set if it applies to every project and package. */
  isUniversal?: boolean;
  /** What it loads, names and generates in a folder where it applies. */
  read?: (site: SiteReader) => Findings;
  /** The projects that one of its configs declares. */
  projects?: (config: string, files: Files) => { name: string; root: string }[];
  /**
   * The dependencies between projects that its configs declare, by the projects' folders.
   * @param packageNames the folder of each package.
   */
  projectEdges?: (
    files: Files,
    packageNames: Map<string, string>,
    warnings: string[],
  ) => Promise<{ from: string; to: string }[]>;
  /** The source behind each subpath of a package that it builds, where the manifest does not say. */
  packageEntries?: (folder: string, files: Files) => Record<string, string>;
  /** The keys in code whose values are paths that it loads. */
  pathKeys?: string[];
  /** The keys in code, such as `seeds.directory`, that name a folder or glob of entry points, and their kind. */
  folderKeys?: Record<string, string>;
  /** The functions that load what they are handed. */
  loadingCalls?: LoadingCall[];
  /** The decorators that make it call a class. Of several in one file, the first here names it. */
  decorators?: Decorators[];
  /** The routers on which code registers HTTP handlers. */
  routers?: Router[];
  /** The specifiers of modules that it provides. */
  virtual?: RegExp;
  /** What Nx's plugin for it infers, for a clone in which that plugin is not installed. */
  nxPlugin?: NxInference;
}

export interface Decorators {
  /** The kind of entry point that they make. */
  kind: string;
  packages: string[];
  /** Their exported names. Beside `handlers`, they give a class the prefix of its routes. */
  names: string[];
  /** The decorators that give a method its HTTP path. */
  handlers?: string[];
}

export interface Router {
  kind: string;
  packages: string[];
  /** The exports that make a router, or are its type. */
  exports: RegExp;
}

export interface LoadingCall {
  name: string;
  /** If set, the file must import one of these. */
  packages?: string[];
  /** A folder of templates, or the name of a {@link Runnable}. */
  takes: 'folder' | 'name';
  /** The position of that argument. */
  argument: number;
  /** The position of the argument that names the runnable's package. */
  collection?: number;
}

/** One folder in which a tool is set up. Paths that are given and returned are workspace paths. */
export interface SiteReader extends Pick<ConfigReader, 'files' | 'locate'> {
  folder: string;
  manifest: Manifest | undefined;
  /** The scripts and targets there. */
  targets: Record<string, Target>;
  /** The convention's own configs there. */
  configs: string[];
  /** A config, as its tool would get it; by default the first of those. */
  settings: (path?: string) => Settings;
  /** Those of the whole workspace that the graph covers. */
  paths: string[];
  /** The files in the folder that match one of these globs. */
  matching: (...globs: string[]) => string[];
  /** The folder of a package of the workspace, by its name or its path. */
  folderOfPackage: (selector: string) => string | undefined;
}

export interface Findings {
  entrances?: Entrance[];
  aliases?: AliasRule[];
  /** Sets of aliases that each hold only in some runs. */
  conditionalAliases?: { rules: AliasRule[]; forTests: boolean }[];
  /** Aliases that hold in the whole workspace. */
  sharedAliases?: AliasRule[];
  autoImports?: AutoImports[];
  generated?: Generated[];
  loads?: ToolLoad[];
  runnables?: Runnable[];
}

/** Files that a tool loads for another, which thereby uses them. */
export interface ToolLoad {
  by: string;
  loaded: string[];
}

/** A generator or the like, which code and tests run by its name. */
export interface Runnable {
  names: string[];
  /** The file that lists it. */
  collection: string;
  packageName: string | undefined;
  factory: string;
  /** What running it loads, such as the factory and the schema of its options. */
  needs: string[];
}

/** A file that something other than an import loads. */
export interface Entrance extends EntryKind {
  file: string;
  /** For a layout or middleware: the files that run inside it. */
  wraps?: string[];
  /** The manifest or pipeline that runs it, where that may lie in another project. */
  by?: string;
}

/** What code in some folders may use without importing it. */
export interface AutoImports {
  folders: string[];
  /** By the name of their tag, in any case and with or without dashes. */
  components?: [name: string, file: string][];
  /** Files whose every export may be used. */
  modules?: string[];
  /** The specifiers under which they can be imported after all. */
  specifiers?: string[];
}

export interface Generated {
  sources: string[];
  /** The files or folders that are made from them, whether git holds these or not. */
  outputs: string[];
  /** Outside packages that are filled from them. */
  packages?: string[];
}

export interface NxInference {
  plugin: string;
  /** The file in a project's root from which the plugin infers the target. */
  file: RegExp;
  /** Text which that file must hold. */
  holds?: RegExp;
  name: (options: JsonObject) => string | undefined;
  command: string;
}

/** Most plugins take their target's name from one option. */
export function namedBy(option: string, fallback: string): NxInference['name'] {
  return (options) =>
    asString(options[option]) ?? asString(asObject(options[option]).name) ?? fallback;
}

/** What the parser needs of all conventions, as plain data that can be sent to another thread. */
export interface ParseRules {
  mockers: string[];
  /** Texts that show a source file to hold tests. */
  inlineTests: string[];
  pathKeys: string[];
  folderKeys: [key: string, kind: string][];
  loadingCalls: LoadingCall[];
  decorators: Decorators[];
  routers: Router[];
}
