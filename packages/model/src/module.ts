/** What one file says about itself, before any other file is looked at. This is what is cached. */

export interface ImportedName {
  /** `*` for the whole module. */
  name: string;
  typeOnly?: boolean;
  /** The only members that are read from it. Absent if it is also used as a whole. */
  members?: string[];
}

export type ImportKind =
  /** A declaration, or `require` outside any function. */
  | 'static'
  /** `import()`, or `require` inside a function. */
  | 'dynamic'
  | 'reexport'
  /** `vi.mock` or `jest.mock` with a factory. */
  | 'mock'
  /** The same without one, which selects a `__mocks__` file. */
  | 'automock'
  /** Loaded by other means than an import, such as a worker. Finding nothing is no fault. */
  | 'mention'
  /** The same for a path that is only worked out, as in `new URL(…)`. */
  | 'path'
  /** `import.meta.glob`; the specifier holds one pattern per line. */
  | 'glob'
  /** `require.context`; the specifier holds a glob and a regular expression, on two lines. */
  | 'context'
  /** The specifier is only known at run time; `*` stands for its computed parts. */
  | 'computed';

export interface Import {
  specifier: string;
  kind: ImportKind;
  typeOnly?: boolean;
  /** For a mock: set if it is built on the real module. */
  keepsReal?: boolean;
  /** Empty when the module is only loaded, or re-exported. */
  names: ImportedName[];
  /** What the file that it names is, if this starts it: a `worker`, or the `script of` a page. */
  starts?: string | undefined;
}

/** What a JSDoc comment promises. */
export interface Doc {
  summary?: string;
  contracts?: { tag: ContractTag; text: string }[];
}

export const CONTRACT_TAGS = ['deprecated', 'throws', 'pre', 'post', 'sideeffect'] as const;
export type ContractTag = (typeof CONTRACT_TAGS)[number];

export interface Declaration {
  /** The exported name. */
  name: string;
  kind: 'function' | 'class' | 'value' | 'enum' | 'namespace' | 'component' | 'type';
  doc?: Doc | undefined;
}

export interface Reexport {
  name: string;
  /** An index into the module's imports. */
  from: number;
  /** The name in that module; `*` for all of it. */
  imported: string;
  typeOnly: boolean;
  doc?: Doc | undefined;
}

/** A folder or glob that code hands to a tool; `*` also stands for computed parts. */
export interface HandedPath {
  pattern: string;
  /** Whether it starts at the file's folder, and not where the command runs. */
  isFromFile: boolean;
  /** The kind of entry point that its scripts are. Absent for templates. */
  kind?: string;
}

/** A generator or the like that code runs by its name; `*` stands for computed parts. */
export interface NamedRun {
  name: string;
  /** The package that has it, if the call says so. */
  from?: string | undefined;
}

/** An imported router or plugin that a router serves under a prefix. */
export interface Mount {
  /** An index into the module's imports. */
  from: number;
  name: string;
  prefix: string;
}

/** A path that source of another language spells out. */
export interface NamedPath {
  path: string;
  /** Where it starts: at the file's folder, where the code runs, or at some folder above the file. */
  from: 'file' | 'run' | 'above';
  /** Set if it is the path before it, with a further segment. */
  isLonger?: boolean;
}

/** The features or build tags that must be on, and those that must be off. */
export interface Switches {
  on: string[];
  off: string[];
  /** Set if the machine has a say too. */
  isUnsure?: boolean;
}

/** Holds if any of its alternatives does. */
export type Condition = Switches[];

/** When the code of a file in another language is compiled. */
export interface Gates {
  file?: Condition;
  tests?: Condition[];
  /** Of the modules that it declares, by their paths from it. */
  modules?: [name: string, condition: Condition][];
  /** When it fails to compile. */
  refused?: Condition[];
  /** When it needs a nightly compiler. */
  unstable?: Condition[];
}

export interface Module {
  imports: Import[];
  declarations: Declaration[];
  reexports: Reexport[];
  /** `export *`, as indexes into the imports. */
  stars: number[];
  commonJs?: boolean;
  /** Whether loading it runs statements, beyond declaring things. */
  hasEffects?: boolean;
  /** Whether it is made to be run by itself. */
  isScript?: boolean;
  /** Set if a framework calls it, as its decorators or its calls on a router show. */
  entry?: { kind: string; name?: string | undefined; routes?: string[] };
  /** Set if those routes are a router's, to which the file that mounts it may add a prefix. */
  isRouter?: boolean;
  mounts?: Mount[];
  /** Its exports that wrap such a decorator, and the kind of entry point that each makes. */
  decorators?: Record<string, string>;
  handsOver?: HandedPath[];
  runsByName?: NamedRun[];
  /** Whether it declares things for other files, which do not import it. */
  isAmbient?: boolean;
  /** The names of its own that it declares so. */
  globals?: string[];
  /** In another language: its public names, and those of its imports that tell about its project. */
  publicNames?: string[];
  packages?: string[] | undefined;
  declaresTests?: boolean;
  hasInlineTests?: boolean;
  hasDocTests?: boolean;
  gates?: Gates | undefined;
  namedPaths?: NamedPath[];
  /** The names in Rust's `mod name;`. */
  submodules?: string[];
  /** For a file that declares tests: whether it calls `fetch`. */
  fetches?: boolean;
  /** For such a file too: the paths that it may request, with `*` for a computed segment. */
  requests?: string[];
  /** The imported names that stand in the titles of its tests. */
  titled?: string[];
  /** Set if it skips all of its tests, always or under some condition. */
  skipsItself?: boolean;
  description?: string | undefined;
  warning?: string | undefined;
  /** Why some or all of the file could not be read. */
  problem?: { line: number; message: string; isSkipped?: boolean };
}

export function emptyModule(): Module {
  return { imports: [], declarations: [], reexports: [], stars: [] };
}
