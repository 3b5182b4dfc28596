/** The paths that Rust, Go, Python or Dart source spells out: what it includes, and what it reads from above. */

import type { NamedPath } from '@ctxgraph/model';

/** A file without any of these names no path that counts, and is not searched further. */
const HINT =
  /\.\.["'`/](?<!\.{3}.)|\binclude(_\w+)?!|\bpath\s*=\s*"|go:embed|\b__file__\b|CARGO_MANIFEST_DIR/;
/** The end of an expression that goes up a folder. */
const CLIMB = String.raw`\.parents?(?:\[\d+\])?|\.parent\(\)(?:\s*(?:\.unwrap\(\)|\.expect\([^()]*\)|\?))?|\b__file__\)\)+|\.\./?["']\)*`;
/** What stands between two segments: `/ "a"`, `, "a"` or `.join("a")`. */
const JOIN = String.raw`\s*(?:[/,]|\)?\s*\.join(?:path)?\()\s*[rf]?`;
const NEXT_SEGMENT = new RegExp(`^${JOIN}$`);
const INCLUDE = /(\binclude(_\w+)?!\s*[([{]|#\[(cfg_attr\([^\]]*)?path\s*=)\s*(r#*)?$/;
/** How far back the code before a string is looked at. */
const LEAD = 120;

/** @param noise matches comments and strings. */
export function namedPathsIn(language: string, text: string, noise: RegExp): NamedPath[] {
  if (!/^(rust|go|python|dart)$/.test(language) || !HINT.test(text)) return [];
  // Variables that hold a folder further up, as in `ROOT = Path(__file__).parents[2]`.
  const anchors = [...text.matchAll(new RegExp(String.raw`\b(\w+) :?= .*(?:${CLIMB})`, 'g'))].map(
    ([, name]) => String.raw`|\b${name}`,
  );
  const afterClimb = new RegExp(`(?:${CLIMB}${anchors.join('')})${JOIN}$`);
  const found = language === 'go' ? inGoComments(text) : [];

  let chain: { segments: string[]; end: number; isAbove: boolean } | undefined;
  for (const { 0: token, index } of text.matchAll(noise)) {
    const value = /^(?:r#*)?(["'`])([^\n]{1,200})\1#*$/.exec(token)?.[2];
    if (value === undefined) continue;
    const lead = text.slice(Math.max(0, index - LEAD), index);
    if (language === 'rust' && INCLUDE.test(lead) && !value.startsWith('$'))
      found.push({ path: value, from: 'file' });
    // The start of the string may be computed, or be an instruction of a build script.
    const own = value.replace(/^(cargo::?[\w-]+=|-[IL]|(\{[^}]*\}|%[sv]|\$\{?\w+\}?)?\/)/, '');
    const isNext =
      chain && index - chain.end < LEAD && NEXT_SEGMENT.test(text.slice(chain.end, index));
    const isRelative = /^(\.\/)?\.\.(\/|$)/.test(own);
    if (chain && isNext && (!isRelative || chain.segments.every((each) => each === '..')))
      chain.segments.push(own);
    else {
      const isAbove = /[/,(]\s*[rf]?$/.test(lead.slice(-20)) && afterClimb.test(lead);
      const isInCrate = /CARGO_MANIFEST_DIR"\),\s*$/.test(lead) || value.startsWith('$CARGO_');
      chain = isRelative || isAbove || isInCrate ? { segments: [own], end: 0, isAbove } : undefined;
    }
    if (!chain) continue;
    chain.end = index + token.length;
    // A comma may also part the items of a list, so each length of the chain is a candidate.
    found.push({
      path: chain.segments.join('/'),
      from: chain.isAbove ? 'above' : 'run',
      ...(chain.segments.length > 1 && { isLonger: true }),
    });
  }
  return found;
}

/** Go's `//go:embed` patterns, and the headers and folders that cgo takes from above. */
function inGoComments(text: string): NamedPath[] {
  const embedded = (text.match(/(?<=^[ \t]*\/\/go:embed ).*/gm) ?? [])
    .flatMap((line) => line.match(/"[^"]*"|`[^`]*`|\S+/g) ?? [])
    .map((pattern) => pattern.replace(/^["`]?(all:)?|["`]$/g, ''));
  const forC = (text.match(/^[/ \t]*#(include|cgo) .*/gm) ?? []).flatMap(
    (line) => line.match(/\.\.\/[^\s">]+/g) ?? [],
  );
  return [...embedded, ...forC].map((path) => ({ path, from: 'file' }));
}
