/**
 * What ends each cache: an entry is found only under the key with which it was written. A key is
 * `undefined` while a file is too new to tell, and then nothing is read or stored.
 *
 * All but `stamps` and `modules` also end when a file changes that was read before they were
 * written, such as a tsconfig or a README; see `readDerived`. Two caches stand apart, since their
 * key is their whole input: `texts` goes by the text, and `history` by the list of commits.
 */

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { isOtherLanguage, type DeclaredProject, type Module } from '@ctxgraph/model';
import { digestOf, isDocument, type Files, type Workspace } from '@ctxgraph/workspace';
import { findNx } from '../projects/nx-api';
import { runByNx } from './run-by-nx';

export interface CacheKeys {
  /** Nx's project graph: every file that Nx may read or run, and the specifiers in the others. */
  nx: (modules: Map<string, Module>) => string | undefined;
  /** What tools' configs state (`tools`), and what specifiers mean: the layout, and the projects. */
  resolved: (projects: DeclaredProject[]) => string | undefined;
  /** The finished graph: all of the above, and what each file imports, exports and says of itself. */
  graph: (said?: string) => string | undefined;
  /** The modules that the stored graph was made from: as the graph, but whatever the files say. */
  linked: () => string | undefined;
  /** That the documents were right: the graph. The entry holds their digests, which must match too. */
  settled: () => string | undefined;
}

/** `stamps` leads from this key to a digest, under which `modules` has what the file says. */
export function keyOfFile(files: Files, path: string): string | undefined {
  const stamp = files.stamp(path);
  return stamp && `${stamp} ${path}`;
}

/**
 * @param code the files that are parsed.
 * @param saidByCode a digest of their modules.
 */
export function cacheKeys(
  workspace: Workspace,
  code: string[],
  saidByCode: () => string,
): CacheKeys {
  const { root, files, config } = workspace;
  // Manifests count whether they were read or not, since they also mark nested workspaces.
  const state = stateOf(files, (path) => path.endsWith('package.json'));
  const layout = state && JSON.stringify([root, config, state, digestOf(code.join('\0'))]);
  const nx = inputsOfNx(workspace, code);
  const graph = (said = saidByCode()): string | undefined =>
    layout && nx && [layout, nx, said].join();
  // Templates, installed rule sets and a config that is code may draw on anything.
  const runsCode = (): boolean =>
    config.templates !== undefined ||
    config.extends.length > 0 ||
    files.paths.some((path) => path.startsWith('agents-md.config.'));

  return {
    nx: (modules) =>
      nx &&
      JSON.stringify([
        nx,
        [...modules.values()].map(({ imports }) => imports.map(({ specifier }) => specifier)),
      ]),
    resolved: (projects) =>
      layout &&
      JSON.stringify([
        layout,
        projects.map((project) => [project.name, project.root, project.targets]),
      ]),
    graph,
    linked: () => graph(''),
    settled: () => (runsCode() ? undefined : graph()),
  };
}

/** A digest of which files there are, and of the stamps of those that count. */
function stateOf(files: Files, counts: (path: string) => boolean): string | undefined {
  const states: string[] = [];
  for (const path of files.paths) {
    if (isDocument(path)) continue;
    states.push(path);
    if (!files.isRegular(path)) states.push(`>${files.linkTarget(path)}`);
    if (!counts(path) || !files.has(path)) continue;
    const stamp = files.stamp(path);
    if (stamp === undefined) return undefined;
    states.push(stamp);
  }
  return digestOf(states.join('\0'));
}

/** We cannot see what Nx reads, so that is every file but the plain code whose imports we know. */
function inputsOfNx(workspace: Workspace, code: string[]): string | undefined {
  const { root, files, tooling } = workspace;
  const home = tooling.nxJson && findNx(root);
  if (home === undefined) return 'no Nx';
  const mayRun = runByNx(workspace);
  const plain = new Set(code.filter((path) => !mayRun(path) && !isOtherLanguage(path)));
  const state = stateOf(files, (path) => !plain.has(path));
  const installed = statSync(join(home, 'node_modules/nx/package.json')).ctimeMs;
  return state && [state, root, installed].join();
}
