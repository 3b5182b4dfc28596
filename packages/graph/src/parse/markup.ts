/** What pages and GraphQL documents pull in. Finding nothing at a path is no fault. */

import { emptyModule, type Import, type Module } from './module';
import { parseStylesheet } from './stylesheet';

const PAGE_TAG =
  /<!--[^]*?-->|<(script|link)\b((?:"[^"]*"|'[^']*'|[^>"'])*)>(?:(?<=<script[^<]*)([^]*?)<\/script)?/gi;
const INLINE_IMPORT = /\b(?:from|import)\s*\(?\s*["']([^"'\n]+)["']/g;

export function parsePage(text: string): Module {
  const imports = [...text.matchAll(PAGE_TAG)].flatMap(
    ([, tag, attributes = '', code = '']): Import[] => {
      const address = /\s(?:src|href)=["']?([^"'\s>]+)/.exec(attributes)?.[1];
      const starts = tag?.toLowerCase() === 'script' ? 'script of' : undefined;
      if (tag === undefined || (!starts && !/stylesheet|modulepreload/.test(attributes))) return [];
      // A bundler's root is the folder of its page, or that of the package.
      const spellings =
        address === undefined || /^(\w+:)?\/\/|[{%]/.test(address)
          ? []
          : [`./${address.replace(/^\.?\//, '')}`, ...(address.startsWith('/') ? [address] : [])];
      const inline = [...code.matchAll(INLINE_IMPORT)].flatMap(([, specifier]) => specifier ?? []);
      return [...spellings, ...inline].map((specifier) => ({
        specifier,
        kind: 'mention',
        names: [],
        starts,
      }));
    },
  );
  return { ...emptyModule(), imports };
}

export function parseGraphql(text: string): Module {
  const specifiers = [...text.matchAll(/^#\s*import\b[^"'\n]*["']([^"'\n]+)/gm)].flatMap(
    ([, specifier]) => specifier ?? [],
  );
  return {
    ...emptyModule(),
    imports: specifiers.map((specifier) => ({ specifier, kind: 'mention', names: [] })),
  };
}

/** The stylesheets that a component's `<style>` blocks pull in. */
export function styleImports(text: string): Import[] {
  return [...text.matchAll(/<style\b([^>]*)>([^]*?)(?:<\/style|$)/g)].flatMap(
    ([, attributes = '', code = '']) => {
      const source = /\ssrc=["']([^"']+)/.exec(attributes)?.[1];
      const ending = /\slang=["']?(\w+)/.exec(attributes)?.[1] ?? 'css';
      return parseStylesheet(
        `style.${ending}`,
        source === undefined ? code : `@import '${source}';`,
      ).imports;
    },
  );
}
