/** The positions in a compiled script that show a body of its source to have run. */

import type { Body, FunctionRange } from '@ctxgraph/graph';
import { at, memo } from '@ctxgraph/workspace';
import { lineStarts, type Mapped, type Source } from './source-maps';

/** One text of a source file of the workspace. */
export interface Cut {
  path: string;
  text: string;
  bodies: Body[];
}

export type Witness = [offset: number, cut: Cut, body: number];

/**
 * A position inside a body is its witness, unless it lies in the head of a function there, which
 * V8 counts to that function. A body with none, such as an empty one, goes by its own head.
 */
export function witnessesOf(points: Mapped['points'], cuts: Map<Source, Cut>): Witness[] {
  const located = new Map<Cut, { lines: number[]; owners: Int32Array; seen: Set<number> }>();
  const all = points.flatMap(([offset, { source, line, column }]): Witness[] => {
    const cut = cuts.get(source);
    if (!cut) return [];
    const { lines, owners, seen } = memo(located, cut, () => ({
      lines: lineStarts(cut.text),
      owners: ownersOf(cut),
      seen: new Set<number>(),
    }));
    const owner = owners[(lines[line] ?? Infinity) + column] ?? 0;
    seen.add(owner);
    return owner === 0 ? [] : [[offset, cut, owner]];
  });
  return all
    .filter(([, cut, owner]) => owner > 0 || !located.get(cut)?.seen.has(-owner))
    .map(([offset, cut, owner]) => [offset, cut, Math.abs(owner)]);
}

/** For each character, the place of the innermost body around it; negative for that body's head. */
function ownersOf({ text, bodies }: Cut): Int32Array {
  const owners = new Int32Array(text.length);
  const byHead = [...bodies.entries()].sort(([, a], [, b]) => a.head - b.head);
  for (const [place, { head, start, end }] of byHead)
    owners.fill(-place, head, start).fill(place, start, end);
  return owners;
}

/** The ranges of a function that lie in no function inside it. */
export function ownParts(
  functions: FunctionRange[],
  index: number,
): [start: number, end: number][] {
  const [start, end] = at(functions, index);
  const parts: [number, number][] = [];
  let from = start;
  for (const [innerStart, innerEnd] of functions.slice(index + 1)) {
    if (innerStart >= end) break;
    if (innerStart > from) parts.push([from, innerStart]);
    from = Math.max(from, innerEnd);
  }
  return [...parts, [from, end]];
}

/** One for each body. */
export function witnessesIn(witnesses: Witness[], parts: [number, number][]): Witness[] {
  const found = new Map<Body, Witness>();
  for (const [start, end] of parts) {
    let [low, high] = [0, witnesses.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (at(witnesses, middle)[0] < start) low = middle + 1;
      else high = middle;
    }
    for (let witness = witnesses[low]; witness && witness[0] < end; witness = witnesses[++low])
      found.set(at(witness[1].bodies, witness[2]), witness);
  }
  return [...found.values()];
}

/**
 * The map of a script that is its file's text, or that text with blanks for types, as Node runs
 * TypeScript. `undefined` for any other script.
 * @param wrapped the length of what a runner put before the code.
 */
export function identityMap(
  source: Source & { text: string },
  cut: Cut,
  script: string,
  wrapped: number,
): Mapped | undefined {
  const { path, text } = source;
  const start = wrapped + Number(script[wrapped] === '\uFEFF');
  const isStripped = (): boolean =>
    /\.[cm]?ts$/.test(path) &&
    text.split('').every((character, index) => {
      const compiled = script.charAt(start + index);
      return compiled === character || /[\s;)]/.test(compiled);
    });
  if (!script.startsWith(text, start) && !isStripped()) return undefined;
  // The file's lines may end in two characters, and those of the cut never do.
  const [given, plain] = [lineStarts(text), lineStarts(cut.text)];
  let line = 0;
  // In `a => b => c`, the outer body starts with the inner function, so there the arrow stands in.
  const offsets = cut.bodies.slice(1).flatMap((body) => [body.start - 1, body.start]);
  const points = offsets
    .sort((a, b) => a - b)
    .map((offset): Mapped['points'][number] => {
      while ((plain[line + 1] ?? Infinity) <= offset) line++;
      const column = offset - at(plain, line);
      return [start + at(given, line) + column, { source, line, column }];
    });
  return { sources: [source], points };
}
