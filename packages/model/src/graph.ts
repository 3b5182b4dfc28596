/** The graph: data that is built once and then only asked. */

import type { Workspace } from '@ctxgraph/workspace';
import type { AssessedFile, Use } from './file';
import type { AssessedProject, Export } from './project';
import type { Suite } from './suite';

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
