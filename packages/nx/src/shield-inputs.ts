/** Keeps the documents out of what builds, tests, linters and type checks hash, and changes nothing else. */

import {
  DOCUMENT_GLOB,
  documentGlobs,
  matchesDocuments,
  SHIELDED_TASKS,
} from '@ctxgraph/documents';
import type { NxGraph } from '@ctxgraph/graph';
import type { Edits, JsonPath } from '@ctxgraph/setup';
import { asArray, asObject, asString, joinPath } from '@ctxgraph/workspace';

export const USUAL_DEFAULT = ['{projectRoot}/**/*'];
export const USUAL_INPUTS = ['default', '^default'];
const ANYWHERE = `!{workspaceRoot}/**/${DOCUMENT_GLOB}`;

/** @param roots of the projects that have documents. */
export function shieldInputs(
  edits: Edits,
  graph: NxGraph | undefined,
  roots: string[],
  depth: number,
): void {
  const inProject = documentGlobs(depth).map((glob) => `!{projectRoot}/${glob}`);
  if (edits.value('nx.json', ['namedInputs', 'default']) === undefined) {
    edits.set('nx.json', ['namedInputs', 'default'], USUAL_DEFAULT);
  }
  shieldLists(edits, 'nx.json', [], 'targetDefaults', inProject);

  const projects = Object.values(graph?.nodes ?? {}).map(({ data }) => ({
    targets: asObject(data.targets),
    home: roots.includes(joinPath(data.root)) ? homeOf(edits, data.root) : undefined,
  }));
  for (const { home } of projects)
    if (home) shieldLists(edits, home.file, home.keys, 'targets', inProject);

  // A target that lists no inputs hashes all of its project, whatever `default` says.
  for (const name of SHIELDED_TASKS) {
    const having = projects.filter(({ targets }) => name in targets);
    const bare = having.filter(({ targets }) => asObject(targets[name]).inputs === undefined);
    const defaults = asObject(edits.value('nx.json', ['targetDefaults']));
    const goesByExecutor = bare.some(
      ({ targets }) => (asString(asObject(targets[name]).executor) ?? '') in defaults,
    );
    const missing = bare.filter(({ targets, home }) => home && asObject(targets[name]).cache);
    if (missing.length === 0) continue;
    // A default would replace the inputs that other projects' plugins infer.
    if (bare.length === having.length && !goesByExecutor && !Array.isArray(defaults[name])) {
      spellOut(edits, 'nx.json', ['targetDefaults', name, 'inputs']);
    } else {
      for (const { home } of missing) {
        if (home) spellOut(edits, home.file, [...home.keys, 'targets', name, 'inputs']);
      }
    }
  }
  if (!graph)
    edits.notes.push(
      'Nx is not installed. Run this again once it is, to check the inputs of every target.',
    );
}

/** Nx's graph may lack inputs that a file has, as under a default that does not apply. Those stay. */
function spellOut(edits: Edits, file: string, keys: JsonPath): void {
  edits.set(file, keys, edits.value(file, keys) ?? USUAL_INPUTS);
}

/** Where a project's own Nx settings stand. */
function homeOf(edits: Edits, root: string): { file: string; keys: JsonPath } | undefined {
  const homes = [
    { file: joinPath(root, 'project.json'), keys: [] },
    { file: joinPath(root, 'package.json'), keys: ['nx'] },
  ];
  return homes.find(({ file }) => edits.exists(file));
}

/** The lists of inputs in a file that a shielded task may go by. */
export function inputLists(
  edits: Edits,
  file: string,
  keys: JsonPath,
  targetsKey: string,
): JsonPath[] {
  const namesIn = (key: string): string[] =>
    Object.keys(asObject(edits.value(file, [...keys, key])));
  const inputsOf = (name: string): JsonPath[] => {
    const path = [...keys, targetsKey, name];
    const entries = edits.value(file, path);
    return Array.isArray(entries)
      ? entries.map((_, index) => [...path, index, 'inputs'])
      : [[...path, 'inputs']];
  };
  return [
    ...namesIn('namedInputs').map((name) => [...keys, 'namedInputs', name]),
    ...namesIn(targetsKey)
      .filter((name) => SHIELDED_TASKS.includes(name) || /^@.*:/.test(name))
      .flatMap(inputsOf),
  ];
}

/** Adds a negation to each list of inputs in a file that takes the documents in by a glob. */
function shieldLists(
  edits: Edits,
  file: string,
  keys: JsonPath,
  targetsKey: string,
  inProject: string[],
): void {
  for (const list of inputLists(edits, file, keys, targetsKey)) {
    const globs = asArray(edits.value(file, list)).flatMap(
      (input) => asString(asObject(input).fileset ?? input) ?? [],
    );
    const under = (root: string): string[] =>
      globs.filter((glob) => glob.includes(`${root}/`)).map((glob) => glob.replace(`${root}/`, ''));
    // With folder indexes, a glob over the source takes documents in too.
    const folders = inProject.length > 1 ? ['.', 'src/any'] : ['.'];
    if (folders.some((folder) => matchesDocuments(under('{projectRoot}'), folder)))
      edits.include(file, list, inProject);
    if (matchesDocuments(under('{workspaceRoot}'), 'any/project'))
      edits.include(file, list, [ANYWHERE]);
  }
}
