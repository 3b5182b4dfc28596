/** Makes the record of one test file: what it ran, and all else that could make it run otherwise. */

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { isCode, type Graph, type Names } from '@ctxgraph/graph';
import { compareText, isDocument, memo, shortDigest } from '@ctxgraph/workspace';
import { digestOfInput, type Present } from '../recorded/present';
import type { Input, Footprint, Trace, Version } from '../recorded/test-record';
import type { Observed, Read, Share } from './attribution';
import { nothingRan } from './script-reader';
import { Surroundings } from './surroundings';
import type { Cut } from './witnesses';

/** No text has this digest, so a test with such an input is always out of date. */
const UNKNOWN = '';

export class Footprints {
  readonly #versions = new Map<Cut, Version>();
  readonly #traces = new Map<string, Trace>();
  readonly #inputs = new Map<string, Input>();
  readonly #surroundings: Surroundings;

  constructor(
    private readonly graph: Graph,
    names: Names,
    private readonly present: Present,
    private readonly startedAt: number,
  ) {
    this.#surroundings = new Surroundings(graph, names);
  }

  /** @param ofRunner what the runner loaded for itself. */
  of(test: string, shares: Share[], ofRunner: string[]): Footprint {
    const { bodies, whole, unmapped, reads, copies } = this.#joined(test, shares);
    const ran = new Set([...[...bodies.keys()].map(({ path }) => path), ...whole.keys()]);
    const inputs = new Map<string, Input>();
    const add = (path: string, isUsed: boolean, digest = this.present.digestOf(path)): void => {
      if (inputs.get(path)?.isUsed !== true) inputs.set(path, this.#inputOf(path, isUsed, digest));
    };

    whole.forEach((text, path) => {
      add(path, true, text === undefined ? UNKNOWN : digestOfInput(path, text));
    });
    add(test, true);
    for (const { path, isFolder, isDirect, isByChild, isShared } of reads.filter((read) =>
      this.#counts(read, ran),
    ))
      add(isFolder ? `${path}/` : path, !isShared && (isDirect || (isByChild && isCode(path))));
    const around = new Set([...ran].flatMap((path) => this.#surroundings.around(path)));
    for (const path of [
      ...this.#surroundings.behindBuilds([...unmapped], copies, ran),
      ...this.#surroundings.unseen(test, ran, ofRunner),
      ...[...around].filter((each) => !ran.has(each)),
    ])
      add(path, false);

    const traces = [...bodies]
      .filter(([cut]) => cut.path !== test)
      .map(([cut, places]) => this.#traceOf(cut, places));
    return {
      traces: traces.sort((a, b) => compareText(a.version.path, b.version.path)),
      inputs: [...inputs.values()].sort((a, b) => compareText(a.path, b.path)),
    };
  }

  #joined(test: string, shares: Share[]): Omit<Observed, 'loaded'> {
    const all: Omit<Observed, 'loaded'> = { ...nothingRan(), reads: [], copies: [] };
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

  #counts({ path, isFolder, isDirect, isByChild }: Read, ran: Set<string>): boolean {
    const { files } = this.graph.workspace;
    if (isFolder) return files.hasFolder(path);
    if (!files.has(path) || isDocument(path)) return false;
    // A runner reads every script that it compiles, and a type checker in its process all the others too.
    return isDirect || !isCode(path) || (isByChild && !ran.has(path));
  }

  #inputOf(path: string, isUsed: boolean, digest: string): Input {
    return memo(this.#inputs, [path, isUsed, digest].join('\0'), () => ({
      path,
      isUsed,
      digest: this.#isSteady(path) ? digest : UNKNOWN,
    }));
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

  /** Whether an input is as it was when the tests started. */
  #isSteady(path: string): boolean {
    const stats = statSync(join(this.graph.workspace.root, path), { throwIfNoEntry: false });
    return path.endsWith('/') || (stats !== undefined && stats.mtimeMs <= this.startedAt);
  }
}
