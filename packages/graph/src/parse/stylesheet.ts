import { emptyModule, type Import, type Module } from '@ctxgraph/model';

const COMMENT = /\/\*[^]*?\*\/|(?<!\S)\/\/.*/g;
const RULE =
  /(?:@(?:import|use|forward|plugin|config|reference)|(?:\bcomposes:|@value)[^;'"]*\sfrom)\s+(?:\([\w, ]*\)\s*)?(?:url\(\s*)?(['"])~?([^'"\n]+)\1/g;

/** The other files that a CSS, Sass or Less file pulls in. Load paths may hide some: no fault. */
export function parseStylesheet(path: string, text: string): Module {
  const ending = path.slice(path.lastIndexOf('.'));
  const imports = stylesheetSpecifiers(text).flatMap((specifier) =>
    spellingsOf(specifier, ending).map((spelling): Import => ({
      specifier: spelling,
      kind: 'mention',
      names: [],
    })),
  );
  return { ...emptyModule(), imports };
}

export function stylesheetSpecifiers(text: string): string[] {
  return [...text.replace(COMMENT, '').matchAll(RULE)].map(([, , specifier = '']) => specifier);
}

/** A stylesheet may leave out `./`, the ending, and the `_` of a Sass partial. */
function spellingsOf(specifier: string, ending: string): string[] {
  const partial = specifier.replace(/[^/]*$/, '_$&');
  const names = /\.(s[ac]ss|css|less|[cm]?[jt]s)$/.test(specifier)
    ? [specifier, partial]
    : [specifier, partial, `${specifier}/index`, `${specifier}/_index`].map(
        (name) => name + ending,
      );
  if (specifier.startsWith('.')) return names;
  return [...new Set([specifier, ...names, ...names.map((name) => `./${name}`)])];
}
