/** Generators that build nothing but documentation. Those that also run inside an application are not listed. */

import type { Manifest } from '@ctxgraph/workspace';

const GENERATORS = [
  '@docusaurus/core',
  'vitepress',
  'vuepress',
  '@astrojs/starlight',
  'rspress',
  '@rspress/core',
  'docus',
];

export function buildsDocumentation(manifest: Manifest | undefined): boolean {
  // A library with its manual in a folder of its own has the generator too, and something to offer.
  const isLibrary = (manifest?.json.main ?? manifest?.json.exports) !== undefined;
  return !isLibrary && GENERATORS.some((name) => manifest?.dependencies.has(name));
}
