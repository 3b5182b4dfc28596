/** Resolved modules to files and projects that point at each other. */

import type { Project, Suite, Unresolved } from '@ctxgraph/model';
import { compareText, globMatcher, memo, type Workspace } from '@ctxgraph/workspace';
import { fileEdgesOf, type FileEdges } from '../compact/edge-index';
import type { NameEdges } from '../compact/name-edges';
import { SymbolNumbers } from '../compact/symbols';
import type { Resolved, Resolving } from '../resolve/resolve-all';
import { withDriven } from '../suites/driven';
import { placeTests } from '../suites/place-tests';
import { markPlainTests } from '../suites/plain-tests';
import { unreadScripts } from '../suites/test-scripts';
import type { Tools } from '../tools/read-tools';
import { Alternatives } from './alternatives';
import { autoImporter } from './auto-imports';
import { markEntrances } from './entrances';
import { ExportTable } from './export-table';
import { GeneratedCode } from './generated';
import { demoteSetup, linkFiles } from './link-files';
import { linkProjects } from './link-projects';
import type { LinkedFile, Shared } from './linked-file';
import type { Linking } from './linking';
import { prefixRoutes } from './mounts';
import { linkToolLoads } from './tool-loads';

export interface Linked {
  /** Nothing may ask for their users, tests or risk until `shared` has an assessor. */
  files: Map<string, LinkedFile>;
  shared: Shared;
  /** For each path, its place among the files. */
  ids: Map<string, number>;
  names: NameEdges;
  plain: FileEdges;
  projects: Project[];
  unresolved: Unresolved[];
  suites: Suite[];
}

export function linkAll(
  workspace: Workspace,
  paths: string[],
  { resolver, ownership }: Resolving,
  { modules, stated }: Resolved,
  tools: Tools,
): Linked {
  const ids = new Map<string, number>();
  paths.forEach((path, id) => ids.set(path, id));
  const table = new ExportTable(modules);
  const rootOf = (path: string): string => ownership(path)?.root ?? '.';
  const linking: Linking = {
    files: workspace.files,
    resolver,
    table,
    alternatives: new Alternatives(table),
    rootOf,
    ids,
    symbols: new SymbolNumbers(paths.length),
    wholes: new Map(),
    unresolved: [],
    generated: new GeneratedCode(tools.generated, rootOf),
    implicitUses: autoImporter(tools.autoImports, workspace.files, table),
  };
  const entryPoints = [...stated.values()].flatMap((project) => project.entryPoints);
  const { files, shared } = linkFiles(workspace, paths, entryPoints, ownership, linking);
  const loaded = linkToolLoads(files, paths, tools, linking);
  const isNoTest = globMatcher(
    workspace.config.tests.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)),
  );
  const texts = new Map<string, string>();
  const codebase = {
    files,
    ids,
    names: shared.names,
    modules,
    resolver,
    entrances: tools.entrances,
    disk: workspace.files,
    textOf: (path: string): string => memo(texts, path, () => workspace.files.skim(path)),
  };
  const declared = { ...codebase, projects: [...stated.keys()] };
  markPlainTests(declared, isNoTest);
  const unread = unreadScripts(declared, tools.suites);
  const placed = placeTests(declared, tools.suites, unread, isNoTest);
  demoteSetup(files, tools.suites, entryPoints);
  markEntrances(files, [...tools.entrances, ...loaded], modules, ownership);
  prefixRoutes(files, table);
  const projects = linkProjects(workspace, stated, files, ownership, linking.table);
  const suites = [...withDriven(placed, { ...codebase, projects }), ...unread];
  const plain = fileEdgesOf([...files.values()], ids);
  return {
    files,
    shared,
    ids,
    names: shared.names,
    plain,
    projects,
    suites,
    unresolved: distinct(linking.unresolved),
  };
}

function distinct(unresolved: Unresolved[]): Unresolved[] {
  const byKey = new Map(unresolved.map((item) => [`${item.file}\0${item.specifier}`, item]));
  return [...byKey].sort(([a], [b]) => compareText(a, b)).map(([, item]) => item);
}
