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
  /** Whether it declares things for other files, which do not import it. */
  isAmbient?: boolean;
  /** The names of its own that it declares so. */
  globals?: string[];
  /** In another language: its public names, and those of its imports that tell about its project. */
  publicNames?: string[];
  packages?: string[] | undefined;
  declaresTests?: boolean;
  hasInlineTests?: boolean;
  /** For a file that declares tests: whether it calls `fetch`. */
  fetches?: boolean;
  description?: string | undefined;
  warning?: string | undefined;
  /** Why some or all of the file could not be read. */
  problem?: { line: number; message: string; isSkipped?: boolean };
}

export function emptyModule(): Module {
  return { imports: [], declarations: [], reexports: [], stars: [] };
}
