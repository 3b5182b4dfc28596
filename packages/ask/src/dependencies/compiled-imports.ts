/** The packages that a compiler imports into files which do not name them. */

const JSX = /\.([jt]sx|mdx)$/;

const COMPILED_INTO = new Map([
  ['react', JSX],
  ['preact', JSX],
  ['solid-js', JSX],
  ['@emotion/react', JSX],
  ['vue', /\.(vue|[jt]sx)$/],
  ['svelte', /\.svelte(\.[jt]s)?$/],
  ['astro', /\.astro$/],
]);

/** Matches the paths of such files; `undefined` for any other package. */
export function compiledInto(name: string): RegExp | undefined {
  return COMPILED_INTO.get(name);
}
