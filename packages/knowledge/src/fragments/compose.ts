/** Hand-written rules, composed for each folder that gets any. */

import type { Graph } from '@ctxgraph/graph';
import { foldersUp, groupBy, memo } from '@ctxgraph/workspace';
import { checkEnd, Refusal } from '../markdown/markers';
import { headingsOf, moveLinks } from '../markdown/prose';
import { findFragments, type Found } from './find-fragments';
import { readLegacyConfig, type LegacyConfig } from './legacy-config';
import { placeFragments } from './place';

export interface Rules {
  /** Markdown, by folder. */
  byFolder: Map<string, string>;
  fragments: string[];
  warnings: string[];
}

interface Piece {
  source: string;
  /** Empty for text above a fragment's first heading. */
  heading: string;
  body: string;
}

export async function composeRules(graph: Graph): Promise<Rules> {
  const warnings: string[] = [];
  const legacy = await readLegacyConfig(graph.workspace);
  const fragments = await findFragments(graph, legacy, warnings);
  const placed = placeFragments(graph, fragments, legacy);
  const split = new Map<Found, Piece[]>();
  const piecesIn = (folder: string): Piece[] =>
    (placed.get(folder) ?? []).flatMap((fragment) =>
      memo(split, fragment, () => piecesOf(fragment)),
    );

  const byFolder = new Map<string, string>();
  for (const folder of placed.keys()) {
    // Agents load the files above too, so what those say is not said again.
    const said = new Set([...foldersUp(folder)].slice(1).flatMap(piecesIn).map(keyOf));
    const fresh = piecesIn(folder).filter(
      (piece) => !said.has(keyOf(piece)) && said.add(keyOf(piece)),
    );
    const text = truncated(moveLinks(merged(fresh, legacy.annotateSources), '.', folder), legacy);
    if (text !== '') byFolder.set(folder, text);
    warnings.push(
      ...overLimit(`The rules for ${folder === '.' ? 'the root' : folder}`, text, 'Output', legacy),
    );
  }
  for (const { path, text } of fragments) warnings.push(...overLimit(path, text, 'Source', legacy));
  return { byFolder, fragments: fragments.map(({ path }) => path), warnings };
}

function keyOf({ heading, body }: Piece): string {
  return `${heading}\n${body}`;
}

/** Cuts at the fragment's main headings; deeper ones stay with theirs. */
function piecesOf({ path: source, text }: Found): Piece[] {
  const lines = text.split('\n');
  const all = headingsOf(text);
  const main = all.filter(
    ({ level }) => level <= Math.max(2, Math.min(...all.map((other) => other.level))),
  );
  const between = (start: number, end: number | undefined): string =>
    lines
      .slice(start, end)
      .join('\n')
      .replace(/^\s*\n/, '')
      .trimEnd();
  return [
    { source, heading: '', body: between(0, main[0]?.line) },
    ...main.map(({ line, bodyLine }, index) => ({
      source,
      heading: between(line, bodyLine),
      body: between(bodyLine, main[index + 1]?.line),
    })),
  ].filter(({ heading, body }) => heading + body !== '');
}

function merged(pieces: Piece[], annotates: boolean): string {
  const sections = groupBy(pieces, (piece) => piece.heading.toLowerCase() || piece);
  const parts: string[] = [];
  let lastSource: string | undefined;
  for (const section of sections.values()) {
    for (const [index, { source, heading, body }] of inReadingOrder(section).entries()) {
      if (index > 0 && body === '') continue;
      if (annotates && source !== lastSource)
        parts.push(`<!-- source: ${source.replace(/>|\n/g, '_')} -->`);
      lastSource = source;
      parts.push(index === 0 ? heading : '', body);
    }
  }
  return parts.filter(Boolean).join('\n\n');
}

/** Orders the pieces of one section so that no text falls under another fragment's subheading. */
function inReadingOrder(section: Piece[]): Piece[] {
  if (section.length === 1) return section;
  return section
    .flatMap(cutAtSubsections)
    .sort((a, b) => b.level - a.level)
    .map(({ piece }) => piece);
}

/** The opening text, which ranks below every heading level, and then each direct subsection. */
function cutAtSubsections(piece: Piece): { piece: Piece; level: number }[] {
  const lines = piece.body.split('\n');
  const direct = headingsOf(piece.body).filter(({ level }, index, all) =>
    all.slice(0, index).every((earlier) => earlier.level >= level),
  );
  return [{ line: 0, level: 7 }, ...direct].map(({ line, level }, index) => ({
    piece: { ...piece, body: lines.slice(line, direct[index]?.line).join('\n').trimEnd() },
    level,
  }));
}

function truncated(text: string, { truncate: { atChars, strategy } }: LegacyConfig): string {
  const characters = Array.from(text);
  if (typeof atChars !== 'number' || atChars <= 0 || characters.length <= atChars) return text;
  const half = Math.floor(atChars / 2);
  const parts =
    strategy === 'middle'
      ? [characters.slice(0, half), characters.slice(characters.length - half)]
      : [characters.slice(0, atChars)];
  const cut = parts
    .map((part) => part.join('').replace(/<!--(?![^]*-->)[^]*/, ''))
    .join('…')
    .trimEnd();
  try {
    checkEnd(cut);
    return cut;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // An open fence would swallow the rest of the document.
    return cut
      .split('\n')
      .slice(0, error.line - 1)
      .join('\n')
      .trimEnd();
  }
}

function overLimit(
  subject: string,
  text: string,
  kind: 'Source' | 'Output',
  { limits }: LegacyConfig,
): string[] {
  const size = Array.from(text).length;
  const passed = [`max${kind}Chars`, `warn${kind}Chars`].find(
    (key) => size > Number(limits[key] ?? Infinity),
  );
  return passed === undefined
    ? []
    : [`${subject}: ${size} characters, over ${passed} (${String(limits[passed])}).`];
}
