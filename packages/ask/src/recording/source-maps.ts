/** Follows the positions in a script back to the files that it was made from, through any number of maps. */

import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { at, contentAt, decodeText, memo } from '@ctxgraph/workspace';
import {
  decodedMappings,
  FlattenMap,
  traceSegment,
  type TraceMap,
} from '@jridgewell/trace-mapping';

export interface Source {
  /** Absolute. */
  path: string;
  /** What the script was made from. `undefined` if that is not known, as for a build older than its source. */
  text: string | undefined;
}

/** Lines and columns count from 0. */
export interface Origin {
  source: Source;
  line: number;
  column: number;
}

export interface Mapped {
  sources: Source[];
  /** By offset in the script, in rising order. */
  points: [offset: number, origin: Origin][];
}

interface Level {
  map: TraceMap;
  sources: Source[];
}

const MAP_COMMENT = /\/[/*][#@] ?sourceMappingURL=(\S+?)(?:\s*\*\/)?\s*$/gm;
const DATA_URL = /^data:[^,]*?(;base64)?,/;
/** A build of a build, which a runner then transforms. */
const MAX_LEVELS = 4;
/** Where a map is right, many positions of the source have their own character in the script. */
const LEAST_AGREEMENT = 0.25;
const LETTER = /[\w$]/;

export class SourceMaps {
  readonly #ofBuilds = new Map<string, Level | undefined>();

  /**
   * @param start the length of what a runner put before the code.
   * @returns `undefined` if the script has no map, or one that does not fit it.
   */
  follow(path: string, script: string, start: number): Mapped | undefined {
    const level = levelOf(path, script);
    if (!level) return undefined;
    const lines = lineStarts(script, start);
    const direct: Mapped['points'] = [];
    decodedMappings(level.map).forEach((segments, generated) => {
      for (const segment of segments) {
        if (segment.length === 1) continue;
        const [column, source, line, original] = segment;
        const offset = (lines[generated] ?? script.length) + column;
        // Vite 5 maps the end of a line that it adds to the last token of the function before it.
        if (script[offset] !== '\n')
          direct.push([offset, { source: at(level.sources, source), line, column: original }]);
      }
    });
    if (!fits(script, direct)) return undefined;
    const points = direct.flatMap(([offset, origin]): Mapped['points'] => {
      const last = this.#behind(origin, 1);
      return last ? [[offset, last]] : [];
    });
    return { sources: level.sources.flatMap((source) => this.#sourcesBehind(source, 1)), points };
  }

  #behind(origin: Origin, depth: number): Origin | undefined {
    const level = this.#levelOf(origin.source, depth);
    if (!level) return origin;
    const segment = traceSegment(level.map, origin.line, origin.column);
    if (!segment || segment.length === 1) return undefined;
    const [, source, line, column] = segment;
    return this.#behind({ source: at(level.sources, source), line, column }, depth + 1);
  }

  #sourcesBehind(source: Source, depth: number): Source[] {
    const sources = this.#levelOf(source, depth)?.sources;
    return sources?.flatMap((each) => this.#sourcesBehind(each, depth + 1)) ?? [source];
  }

  #levelOf({ path, text }: Source, depth: number): Level | undefined {
    if (depth >= MAX_LEVELS || text === undefined) return undefined;
    return memo(this.#ofBuilds, path, () => {
      const level = levelOf(path, text);
      return level?.sources.some((source) => source.path === path) ? undefined : level;
    });
  }
}

/** @param first where the first line starts. */
export function lineStarts(text: string, first = 0): number[] {
  const starts = [first];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1))
    starts.push(end + 1);
  return starts;
}

export function textAt(path: string): string | undefined {
  const bytes = contentAt(path, 'EISDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE');
  return bytes && decodeText(bytes);
}

function levelOf(path: string, script: string): Level | undefined {
  const address = [...script.matchAll(MAP_COMMENT)].at(-1)?.[1];
  if (address === undefined) return undefined;
  const [head, isBase64] = DATA_URL.exec(address) ?? [];
  try {
    const place = head === undefined ? fileURLToPath(new URL(address, pathToFileURL(path))) : path;
    const data = address.slice(head?.length);
    const json =
      head === undefined
        ? textAt(place)
        : isBase64
          ? Buffer.from(data, 'base64').toString()
          : decodeURIComponent(data);
    if (json === undefined) return undefined;
    const map = new FlattenMap(json);
    const sources = map.resolvedSources.map((name, index) =>
      sourceOf(name, map.sourcesContent?.[index] ?? undefined, place, path, map.sources.length),
    );
    return { map, sources };
  } catch (error) {
    // Such a comment may stand in a string, or name a map on the web. The script then has none.
    if (error instanceof SyntaxError || error instanceof TypeError || error instanceof URIError)
      return undefined;
    throw error;
  }
}

function sourceOf(
  name: string,
  content: string | undefined,
  map: string,
  script: string,
  count: number,
): Source {
  const spelt = (name.startsWith('file:') ? fileURLToPath(name) : name).replace(/\?.*/, '');
  // webpack names its sources from the folder of its config, which is above the build.
  const [, inProject] = /^webpack:\/\/[^/]*\/(.*)/.exec(spelt) ?? [];
  const places = [resolve(dirname(map), spelt)];
  for (let folder = dirname(map); inProject && folder !== dirname(folder); folder = dirname(folder))
    places.push(resolve(folder, inProject));
  const path =
    places.find((place) => textAt(place) !== undefined) ?? (count === 1 ? script : at(places, 0));
  if (content !== undefined) return { path, text: content };
  const [made, edited] = [script, path].map(
    (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs,
  );
  return {
    path,
    text: made !== undefined && edited !== undefined && edited <= made ? textAt(path) : undefined,
  };
}

/** A transform that moves code and keeps the map of before would have us blame the wrong functions. */
function fits(script: string, points: Mapped['points']): boolean {
  const known = new Map<Source, { lines: number[]; agrees: Map<number, boolean> }>();
  for (const [offset, { source, line, column }] of points) {
    const { text } = source;
    if (text === undefined) continue;
    const { lines, agrees } = memo(known, source, () => ({
      lines: lineStarts(text),
      agrees: new Map(),
    }));
    const place = (lines[line] ?? text.length + line) + column;
    const [before, after] = [text.charAt(place), script.charAt(offset)];
    // Two different letters may be a name and its minified form.
    if (before === after) agrees.set(place, true);
    else if (!agrees.has(place) && !(LETTER.test(before) && LETTER.test(after)))
      agrees.set(place, false);
  }
  const all = [...known.values()].flatMap(({ agrees }) => [...agrees.values()]);
  return all.filter(Boolean).length >= LEAST_AGREEMENT * all.length;
}
