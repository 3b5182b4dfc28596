/** What pages and GraphQL documents pull in. Finding nothing at a path is no fault. */

import { emptyModule, type Import, type Module, type ParseRules } from '@ctxgraph/model';
import { readImportCalls } from './import-calls';
import { readImportDeclarations } from './import-declarations';
import type { Reading } from './reading';
import { INLINE_IMPORT, PAGE_TAG, type Script } from './scripts';
import { parseStylesheet } from './stylesheet';
import { parseScript } from './syntax';

export function parsePage(text: string, scripts: Script[], rules: ParseRules): Module {
  const imports = [...text.matchAll(PAGE_TAG)].flatMap(([, tag, attributes = '']): Import[] => {
    const address = /\s(?:src|href)=["']?([^"'\s>]+)/.exec(attributes)?.[1];
    const starts = tag?.toLowerCase() === 'script' ? 'script of' : undefined;
    if (tag === undefined || (!starts && !/stylesheet|modulepreload/.test(attributes))) return [];
    // A bundler's root is the folder of its page, or that of the package.
    const spellings =
      address === undefined || /^(\w+:)?\/\/|[{%]/.test(address)
        ? []
        : [`./${address.replace(/^\.?\//, '')}`, ...(address.startsWith('/') ? [address] : [])];
    return spellings.map((specifier) => ({
      specifier,
      kind: 'mention',
      names: [],
      starts,
    }));
  });
  return {
    ...emptyModule(),
    imports: [...imports, ...scripts.flatMap((script) => inlineImports(script, rules))],
  };
}

function inlineImports(script: Script, rules: ParseRules): Import[] {
  const [syntax, module] = [parseScript(script), emptyModule()];
  const reading: Reading = {
    syntax,
    module,
    rules,
    inMarkup: false,
    bindings: new Map(),
    requires: new Map(),
  };
  readImportDeclarations(reading);
  readImportCalls(reading);
  const parsed = module.imports.filter(({ kind }) => kind === 'static' || kind === 'dynamic');
  // A server's template may not parse, and still shows what it loads.
  const lost = (syntax.error ? [...script.text.matchAll(INLINE_IMPORT)] : [])
    .flatMap(([, specifier]) => specifier ?? [])
    .filter((specifier) => !parsed.some((each) => each.specifier === specifier))
    .map((specifier) => ({ specifier, names: [] }));
  return [...parsed, ...lost].map(({ specifier, names }) => ({
    specifier,
    kind: 'mention',
    names,
    // A page that takes names from a package does not start that package.
    starts: names.length === 0 || /^[./]/.test(specifier) ? 'script of' : undefined,
  }));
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
