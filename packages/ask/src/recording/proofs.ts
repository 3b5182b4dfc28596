/** Makes the record of one test file: what it ran, and all else that could make it run otherwise. */

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { isCode, ownerOf, type AssessedProject, type Graph, type Names } from '@ctxgraph/graph';
import {
  at,
  closure,
  compareText,
  folderOf,
  foldersUp,
  got,
  isDocument,
  joinPath,
  leavesWorkspace,
  memo,
  shortDigest,
} from '@ctxgraph/workspace';
import { isLockfile } from '../lanes/lanes';
import { digestOfInput, type Present } from '../recorded/present';
import type { Input, Proof, Trace, Version } from '../recorded/test-record';
import type { Observed, Share } from './attribution';
import { loadFinder } from './load-finder';
import type { Cut } from './witnesses';

/** In the folder of a script or above it, these decide how it is compiled and what its imports mean. */
const COMPILER_SETTINGS =
  /^(package|[tj]sconfig.*)\.json$|^\.?(babel|swcrc)|^\.n(ode-version|vmrc)$/;
/** No text has this digest, so a test with such an input is always out of date. */
const UNKNOWN = '';

export class Proofs {
  readonly #versions = new Map<Cut, Version>();
  readonly #traces = new Map<string, Trace>();
  readonly #inputs = new Map<string, Input>();
  readonly #surroundings = new Map<string, string[]>();
  readonly #loadedBy: (starts: string[]) => Set<string>;

  constructor(
    private readonly graph: Graph,
    private readonly names: Names,
    private readonly present: Present,
    private readonly startedAt: number,
  ) {
    this.#loadedBy = loadFinder(graph);
  }

  /** @param ofRunner what the runner loaded for itself. */
  of(test: string, shares: Share[], ofRunner: string[]): Proof {
    const { bodies, whole, unmapped, reads, copies } = this.#joined(test, shares);
    const ran = new Set([...[...bodies.keys()].map(({ path }) => path), ...whole.keys()]);
    const inputs = new Map<string, Input>();
    const add = (path: string, isUsed: boolean, digest = this.present.digestOf(path)): void => {
      if (inputs.get(path)?.isUsed === true && digest !== UNKNOWN) return;
      inputs.set(
        path,
        memo(this.#inputs, [path, isUsed, digest].join('\0'), () => ({
          path,
          isUsed,
          digest: this.#isSteady(path) ? digest : UNKNOWN,
        })),
      );
    };

    whole.forEach((text, path) => {
      add(path, true, text === undefined ? UNKNOWN : digestOfInput(path, text));
    });
    add(test, true);
    for (const { path, isFolder, isDirect, isByChild, isShared } of reads) {
      // A runner reads every script that it compiles, and a type checker all the others too.
      const counts = isFolder
        ? this.graph.workspace.files.hasFolder(path)
        : this.graph.workspace.files.has(path) &&
          !isDocument(path) &&
          (isDirect || !isCode(path) || (isByChild && !ran.has(path)));
      if (counts)
        add(isFolder ? `${path}/` : path, !isShared && (isDirect || (isByChild && isCode(path))));
    }
    for (const path of this.#behindBuilds([...unmapped], copies, ran)) add(path, false);
    for (const path of this.#unseen(test, ran, ofRunner)) add(path, false);
    for (const path of new Set([...ran].flatMap((file) => this.#around(file))))
      if (isCode(path) ? !ran.has(path) : true) add(path, false);

    const traces = [...bodies]
      .filter(([cut]) => cut.path !== test)
      .map(([cut, places]) => this.#traceOf(cut, places));
    return {
      traces: traces.sort((a, b) => compareText(a.version.path, b.version.path)),
      inputs: [...inputs.values()].sort((a, b) => compareText(a.path, b.path)),
    };
  }

  #joined(test: string, shares: Share[]): Omit<Observed, 'loaded'> {
    const all: Omit<Observed, 'loaded'> = {
      bodies: new Map(),
      whole: new Map(),
      unmapped: new Set(),
      reads: [],
      copies: [],
    };
    for (const { observed, counts } of shares) {
      for (const [cut, places] of observed.bodies) {
        if (counts?.(cut.path) === false) continue;
        const known = memo(all.bodies, cut, () => new Set<number>());
        places.forEach((place) => known.add(place));
        if (cut.path === test) all.whole.set(test, cut.text);
      }
      for (const [path, text] of observed.whole)
        if (counts?.(path) !== false) all.whole.set(path, text);
      observed.unmapped.forEach((path) => all.unmapped.add(path));
      all.reads = all.reads.concat(
        counts ? observed.reads.map((read) => ({ ...read, isShared: true })) : observed.reads,
      );
      all.copies.push(...observed.copies);
    }
    return all;
  }

  #traceOf(cut: Cut, places: Set<number>): Trace {
    const version = memo(this.#versions, cut, () => ({
      path: cut.path,
      text: shortDigest(cut.text),
      imports: this.present.importsOf(cut.path),
      bodies: cut.bodies.map(({ id, digest }): [string, string] => [id, digest]),
    }));
    const ran = [...places].sort((a, b) => a - b);
    return memo(this.#traces, [version.path, version.text, ran].join(' '), () => ({
      version,
      ran,
    }));
  }

  /** What bears on a script and is never seen to run: settings, lockfiles, imported data, and enums that a compiler inlines. */
  #around(path: string): string[] {
    const { files, workspace } = this.graph;
    return memo(this.#surroundings, path, () => [
      ...[...foldersUp(folderOf(path))].flatMap((folder) =>
        memo(this.#surroundings, `${folder}/`, () =>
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
  #unseen(test: string, ran: Set<string>, ofRunner: string[]): Set<string> {
    const { suite, loads } = got(this.graph.files, test);
    const { configs, setup } = at(this.graph.suites, suite ?? -1);
    const elsewhere = setup.filter((path) => loads.includes(path) && !ran.has(path));
    return new Set([
      ...this.#loadedBy([...configs, ...elsewhere]),
      ...ofRunner.filter((path) => this.graph.files.has(path)),
    ]);
  }

  /** The sources of the projects that ran from a build without a map, or from a copy. A build may hold its dependencies. */
  #behindBuilds(unmapped: string[], copies: string[], ran: Set<string>): string[] {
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

  /** Whether an input is as it was when the tests started. */
  #isSteady(path: string): boolean {
    const stats = statSync(join(this.graph.workspace.root, path), { throwIfNoEntry: false });
    return path.endsWith('/') || (stats !== undefined && stats.mtimeMs <= this.startedAt);
  }
}
