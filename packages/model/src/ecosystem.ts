/** What we know of an ecosystem besides JavaScript. Each fills this in from manifests, and runs nothing. */

import type { Files } from '@ctxgraph/workspace';
import type { Part } from './project';
import type { Module } from './module';
import type { TestReport } from './test-report';

export interface Ecosystem {
  /** As people call its tool. */
  tool: string;
  /** The names of the files that define its projects. */
  manifests: RegExp;
  /** The paths, from a folder, of the other files that configure all its projects there. */
  settings: RegExp;
  languages: string[];
  /** The programs with which a package's script builds its code. */
  buildCommand?: RegExp;
  /** Loaded only where there is such a manifest. */
  load: () => Promise<{ default: (manifests: Manifests) => FoundPart[] | Promise<FoundPart[]> }>;
  /** Loaded only to run its tests. */
  loadReport: () => Promise<{ default: TestReport }>;
}

export type FoundPart = Pick<
  Part,
  'name' | 'root' | 'manifest' | 'needs' | 'libraries' | 'commands'
> &
  Partial<Omit<Part, 'tool' | 'builders'>>;

/** One ecosystem's view of the workspace. */
export interface Manifests {
  files: Files;
  /** Its manifests, those nearest the root first. */
  all: string[];
  /** Those that count even if no other names them: no fixtures, templates or vendored copies. */
  own: string[];
  /** `undefined` if the file is absent or malformed, which gives a warning. */
  read: <T>(path: string, parse: (path: string, text: string) => T) => T | undefined;
  warn: (message: string) => void;
  /** The source files below a folder, but for those below another of these manifests. */
  sourcesIn: (root: string) => [path: string, module: Module][];
  /** What any source file says of itself, whichever project has it. */
  moduleAt: (path: string) => Module | undefined;
}
