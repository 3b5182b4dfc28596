/** Turns the functions that V8 saw run in a script into the bodies of the source files behind it. */

import { join } from 'node:path';
import { SCRIPT_EXTENSION, type Body, type ScriptRun } from '@ctxgraph/graph';
import { at, memo, readBytes, toWorkspacePath } from '@ctxgraph/workspace';
import { normalised, type Present } from '../recorded/present';
import { SourceMaps, textAt, type Mapped, type Source } from './source-maps';
import {
  identityMap,
  ownParts,
  witnessesIn,
  witnessesOf,
  type Cut,
  type Witness,
} from './witnesses';

/** What some scripts ran. */
export interface Ran {
  bodies: Map<Cut, Set<number>>;
  /** Files of the workspace whose functions cannot be told apart, with the text that ran if it is known. */
  whole: Map<string, string | undefined>;
  /** Ignored scripts without a map, which may be builds. */
  unmapped: Set<string>;
}

interface Layout extends Pick<Ran, 'whole' | 'unmapped'> {
  /** For each file, the bodies of which the script has no witness. */
  unseen: Map<Cut, Set<number>>;
  witnesses: Witness[];
  /** By the start and the end of a function of the script. */
  byFunction: Map<string, Witness[]>;
}

export function nothingRan(): Ran {
  return { bodies: new Map(), whole: new Map(), unmapped: new Set() };
}

export class ScriptReader {
  readonly #maps = new SourceMaps();
  readonly #layouts = new Map<string, Layout>();
  readonly #cuts = new Map<Body[], Cut>();

  constructor(
    private readonly root: string,
    private readonly present: Present,
    private readonly folder: string,
    private readonly wrapper: RegExp | undefined,
  ) {}

  /** @param isPartial set if the script was loaded before the recorder looked, and so ran more than it saw. */
  add({ path, digest, functions }: ScriptRun, isPartial: boolean, ran: Ran): void {
    const layout = memo(this.#layouts, `${digest} ${path}`, () => this.#layoutOf(path, digest));
    layout.whole.forEach((text, file) => ran.whole.set(file, text));
    layout.unmapped.forEach((file) => ran.unmapped.add(file));
    const placesOf = (cut: Cut): Set<number> => memo(ran.bodies, cut, () => new Set([0]));
    functions.forEach(([start, end, hasRun], index) => {
      if (!hasRun) return;
      const witnesses = memo(layout.byFunction, `${index === 0} ${start} ${end}`, () =>
        witnessesIn(layout.witnesses, ownParts(functions, index)),
      );
      for (const [, cut, body] of witnesses)
        for (let place = body; !placesOf(cut).has(place); place = at(cut.bodies, place).parent)
          placesOf(cut).add(place);
    });
    layout.unseen.forEach((unseen, cut) => {
      if (isPartial) ran.whole.set(cut.path, cut.text);
      const places = placesOf(cut);
      for (const place of unseen) if (places.has(at(cut.bodies, place).parent)) places.add(place);
    });
  }

  #layoutOf(path: string, digest: string): Layout {
    const script = readBytes(join(this.folder, digest + SCRIPT_EXTENSION)).toString();
    const start = this.wrapper?.exec(script)?.[0].length ?? 0;
    const own = toWorkspacePath(this.root, path);
    const isOwn = this.present.textOf(own) !== undefined;
    const mapped =
      this.#maps.follow(path, script, start) ??
      (isOwn ? this.#unchanged(path, script, start) : undefined);
    const layout: Layout = {
      ...nothingRan(),
      unseen: new Map(),
      witnesses: [],
      byFunction: new Map(),
    };
    const cuts = new Map<Source, Cut>();
    for (const source of mapped?.sources ?? []) {
      const file = toWorkspacePath(this.root, source.path);
      if (this.present.textOf(file) === undefined) continue;
      const cut = this.#cutOf(file, source.text);
      if (cut) cuts.set(source, cut);
      else layout.whole.set(file, source.text === undefined ? undefined : normalised(source.text));
    }
    const isExplained = [...cuts.values()].some((cut) => cut.path === own) || layout.whole.has(own);
    if (isOwn && !isExplained) layout.whole.set(own, this.present.textOf(own));
    if (!isOwn && cuts.size + layout.whole.size === 0) layout.unmapped.add(own);
    layout.witnesses = witnessesOf(mapped?.points ?? [], cuts);
    for (const cut of cuts.values()) layout.unseen.set(cut, new Set(cut.bodies.keys()));
    for (const [, cut, body] of layout.witnesses) layout.unseen.get(cut)?.delete(body);
    return layout;
  }

  #cutOf(path: string, given: string | undefined): Cut | undefined {
    const text = given === undefined ? undefined : normalised(given);
    const bodies = text === undefined ? undefined : this.present.bodiesOf(path, text);
    return bodies && text !== undefined
      ? memo(this.#cuts, bodies, () => ({ path, text, bodies }))
      : undefined;
  }

  #unchanged(path: string, script: string, start: number): Mapped | undefined {
    const text = textAt(path) ?? '';
    const cut = this.#cutOf(toWorkspacePath(this.root, path), text);
    return cut && identityMap({ path, text }, cut, script, start);
  }
}
