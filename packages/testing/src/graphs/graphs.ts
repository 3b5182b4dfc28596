/** The graph of an inline workspace, and short views of it. */

import { buildGraph } from '@ctxgraph/graph';
import { entryText, type AssessedFile, type Graph } from '@ctxgraph/model';
import { readWorkspace } from '@ctxgraph/workspace';
import { folderWith, type Tree } from '../workspaces';

export async function graphAt(root: string): Promise<Graph> {
  return buildGraph(await readWorkspace(root), { writeCache: true });
}

/** A tree without a root manifest is a single package. */
export function graphOf(tree: Tree): Promise<Graph> {
  return graphAt(folderWith({ 'package.json': { name: 'solo' }, ...tree }));
}

export function fileOf(graph: Graph, path: string): AssessedFile {
  const file = graph.files.get(path);
  if (!file) throw new Error(`${path} is not in the graph.`);
  return file;
}

export function importsOf(graph: Graph, path: string): string[] {
  return fileOf(graph, path).imports.map(({ file }) => file);
}

/** `file#symbol`, with `type ` before a use that is only one of types. */
export function usesOf(graph: Graph, path: string): string[] {
  return fileOf(graph, path).uses.map(
    (use) => `${use.typeOnly ? 'type ' : ''}${use.file}#${use.symbol}`,
  );
}

/** `from -> to (kind)` for every edge between projects. */
export function edgesOf(graph: Graph): string[] {
  return [...graph.projects.values()].flatMap(({ name, dependencies }) =>
    dependencies.map(({ project, kind }) => `${name} -> ${project} (${kind})`),
  );
}

/** `runner script: tests` for each suite of a package with these scripts, files and empty files. */
export async function suitesOf(scripts: object, tree: Tree, paths: string): Promise<string[]> {
  const empty = Object.fromEntries(
    paths.split(' ').map((path) => [path, "it('works', () => {});"]),
  );
  const { suites } = await graphOf({
    'package.json': { name: 'solo', scripts },
    ...empty,
    ...tree,
  });
  return suites
    .filter(({ runner }) => runner)
    .map(({ runner, start, tests }) => `${runner} ${start.target ?? '-'}: ${tests.join(' ')}`);
}

/** What the runner loads before a test. */
export async function setupOf(scripts: object, tree: Tree, test: string): Promise<string[]> {
  return fileOf(
    await graphOf({
      'package.json': { name: 'solo', scripts },
      [test]: "it('works', () => {});",
      ...tree,
    }),
    test,
  ).loads;
}

/** `path: entry` for each entry point of a package with these dependencies, empty files and files. */
export async function entriesOf(
  packages: string,
  paths: string,
  tree: Tree = {},
): Promise<string[]> {
  const dependencies = Object.fromEntries(packages.split(' ').map((name) => [name, '1']));
  const empty = Object.fromEntries(paths.split(' ').map((path) => [path, '']));
  const { files } = await graphOf({
    'package.json': { name: 'solo', dependencies },
    ...empty,
    ...tree,
  });
  return [...files.values()].flatMap(({ path, entry, wrappers }) =>
    entry
      ? `${path}: ${entryText(entry)}${wrappers.length > 0 ? ` in ${wrappers.join(' ')}` : ''}`
      : [],
  );
}

/** What one file imports, in a package with these files and empty files. */
export async function importedBy(importer: string, paths: string, tree: Tree): Promise<string> {
  const empty = Object.fromEntries(paths.split(' ').map((path) => [path, '']));
  return importsOf(await graphOf({ ...empty, ...tree }), importer).join(' ');
}

/** A file as plain data. Much of it stands behind getters, which a comparison would pass over. */
export function plainFile(file: AssessedFile): Record<string, unknown> {
  return { ...withGetters(file), tests: withGetters(file.tests) };
}

function withGetters(value: object): Record<string, unknown> {
  const prototype = Object.getPrototypeOf(value) as object;
  const fields = (prototype === Object.prototype ? [value] : [value, prototype])
    .flatMap((owner) => Object.getOwnPropertyNames(owner))
    .filter((field) => field !== 'constructor');
  return Object.fromEntries(fields.map((field) => [field, Reflect.get(value, field)]));
}
