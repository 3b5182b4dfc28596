/** The files that bear on a test, and that the recorder does not see run. */

import { isCode, ownerOf, type AssessedProject, type Graph, type Names } from '@ctxgraph/graph';
import {
  at,
  closure,
  folderOf,
  foldersUp,
  got,
  joinPath,
  leavesWorkspace,
  memo,
} from '@ctxgraph/workspace';
import { isLockfile } from '../lanes/lanes';
import { loadFinder } from './load-finder';

/** In the folder of a script or above it, these decide how it is compiled and what its imports mean. */
const COMPILER_SETTINGS =
  /^package\.json$|\b[tj]sconfig.*\.json$|^\.?(babel|swcrc)|^\.n(ode-version|vmrc)$/;

export class Surroundings {
  readonly #known = new Map<string, string[]>();
  readonly #loadedBy: (starts: string[]) => Set<string>;

  constructor(
    private readonly graph: Graph,
    private readonly names: Names,
  ) {
    this.#loadedBy = loadFinder(graph);
  }

  /** What bears on a script and is never seen to run: settings, lockfiles, imported data, and enums that a compiler inlines. */
  around(path: string): string[] {
    const { files, workspace } = this.graph;
    return memo(this.#known, path, () => [
      ...[...foldersUp(folderOf(path))].flatMap((folder) =>
        memo(this.#known, `${folder}/`, () =>
          workspace.files
            .namesIn(folder)
            .filter((name) => COMPILER_SETTINGS.test(name) || isLockfile(name))
            .map((name) => joinPath(folder, name)),
        ),
      ),
      ...(files.get(path)?.imports ?? []).map(({ file }) => file).filter((file) => !isCode(file)),
      ...(files.get(path)?.uses ?? [])
        .filter(({ file, symbol }) =>
          files
            .get(file)
            ?.declarations.some(({ name, kind }) => kind === 'enum' && name === symbol),
        )
        .map(({ file }) => file),
    ]);
  }

  /** What runs for a test outside its process: the runner's config and its global setup, with all that they load. */
  unseen(test: string, ran: Set<string>, ofRunner: string[]): Set<string> {
    const { suite, loads } = got(this.graph.files, test);
    const { configs, setup } = at(this.graph.suites, suite ?? -1);
    const elsewhere = setup.filter((path) => loads.includes(path) && !ran.has(path));
    return new Set([
      ...this.#loadedBy([...configs, ...elsewhere]),
      ...ofRunner.filter((path) => this.graph.files.has(path)),
    ]);
  }

  /** The sources of the projects that ran from a build without a map, or from a copy. A build may hold its dependencies. */
  behindBuilds(unmapped: string[], copies: string[], ran: Set<string>): string[] {
    const { files, projects } = this.graph;
    if (unmapped.length + copies.length === 0) return [];
    const sources = [...files.values()].filter(({ kind }) => kind === 'source');
    const seen = new Set(sources.filter(({ path }) => ran.has(path)).map(({ project }) => project));
    // Beside source that ran, an ignored script which stands for no source is generated code.
    const built = unmapped
      .filter((path) => !leavesWorkspace(path))
      .flatMap((path): AssessedProject[] => {
        const source = this.names.resolve(`./${path}`, 'package.json');
        const owner = ownerOf(this.graph, source ?? path);
        if (source === undefined && seen.has(owner?.name ?? null)) return [];
        return owner ? [owner] : [...projects.values()].filter(({ name }) => !seen.has(name));
      });
    const copied = [...projects.values()].filter(({ manifest }) =>
      copies.includes(manifest?.name ?? ''),
    );
    const names = closure(
      [...built, ...copied].map(({ name }) => name),
      (name) =>
        got(projects, name)
          .dependencies.map(({ project }) => project)
          .filter((each) => !seen.has(each)),
    );
    return sources
      .filter(({ project }) => project !== null && names.has(project))
      .map(({ path }) => path);
  }
}
