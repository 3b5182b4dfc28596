/** Finds the code in a file. */

import { isCode, isComponent, isDeclarationFile, isJavaScript, isPage } from '@ctxgraph/model';

export interface Script {
  text: string;
  lang: 'jsx' | 'ts' | 'tsx' | 'dts';
  /** Where the text starts in the file. */
  offset: number;
  /** Whether its exports are the file's. Those of a Svelte instance script are props. */
  exports: boolean;
}

export function scriptsOf(path: string, text: string): Script[] {
  if (isPage(path)) return importingScripts(text);
  if (!isCode(path)) return [];
  if (!isComponent(path)) return [{ text, lang: languageOf(path), offset: 0, exports: true }];
  if (path.endsWith('.mdx')) return mdxImports(text);
  if (/\.g[jt]s$/.test(path))
    return [{ text: withoutTemplates(text), lang: 'ts', offset: 0, exports: true }];
  if (!path.endsWith('.astro')) return scriptTags(text, 0, path.endsWith('.vue'));

  const [whole = '', opening = '', code = ''] = /^(\s*---)([^]*?)^---/my.exec(text) ?? [];
  const frontMatter: Script = { text: code, lang: 'ts', offset: opening.length, exports: true };
  return [frontMatter, ...scriptTags(text, whole.length, false)];
}

/** Ember's `<template>` stands as a value or as a member of a class, and a name can be both. */
function withoutTemplates(text: string): string {
  return text.replace(
    /<template\b[^]*?<\/template>/g,
    (template) => `template${template.replace(/[^\n]/g, '')}`,
  );
}

function languageOf(path: string): Script['lang'] {
  if (isJavaScript(path)) return 'jsx';
  if (isDeclarationFile(path)) return 'dts';
  return path.endsWith('.tsx') ? 'tsx' : 'ts';
}

/** Comments come first so that a script inside one is passed over. Attributes may hold `>`. */
const SCRIPT_TAG =
  /<!--[^]*?-->|(<script(?=[\s>])((?:"[^"]*"|'[^']*'|\{[^}]*\}|[^>"'{])*)>)(?:(?<=\/>)|([^]*?)<\/script\s*>)/g;

function scriptTags(text: string, start: number, isVue: boolean): Script[] {
  return [...text.slice(start).matchAll(SCRIPT_TAG)].flatMap((match): Script[] => {
    const [, opening, attributes = '', code = ''] = match;
    const attribute = (name: string): string | undefined =>
      new RegExp(`\\s${name}=["']?([^"'\\s>]+)`).exec(attributes)?.[1];
    const isCode = /^(module|ts)$|(java|type)script$/.test(attribute('type') ?? 'module');
    if (opening === undefined || !isCode || /\sis:inline\b/.test(attributes)) return [];

    const src = attribute('src');
    return [
      {
        text: src?.startsWith('.') ? `import ${JSON.stringify(src)};` : code,
        lang: attribute('lang')?.endsWith('sx') ? 'tsx' : 'ts',
        offset: start + match.index + opening.length,
        exports: isVue || /\s(module\b|context=["']?module)/.test(attributes),
      },
    ];
  });
}

export const PAGE_TAG =
  /<!--[^]*?-->|<(script|link)\b((?:"[^"]*"|'[^']*'|[^>"'])*)>(?:(?<=<script[^<]*)([^]*?)<\/script)?/gi;
export const INLINE_IMPORT = /\b(?:from|import)\s*\(?\s*["']([^"'\n]+)["']/g;

/** The inline scripts of a page that seem to import something. */
function importingScripts(text: string): Script[] {
  if (!text.includes('import')) return [];
  return [...text.matchAll(PAGE_TAG)].flatMap(({ 0: tag, 3: code, index }): Script[] =>
    code?.includes('import') && code.search(INLINE_IMPORT) >= 0
      ? [{ text: code, lang: 'jsx', offset: index + tag.lastIndexOf(code), exports: false }]
      : [],
  );
}

/** In MDX, an import is a paragraph that starts with the keyword, outside code fences. */
const MDX_IMPORT =
  /^[ \t]*(`{3,}|~{3,})[^]*?^[ \t]*\1|(?<=(?<![^])|\n\r?\n|^---\r?\n)(import (?:.+(?:\r?\n|$))+)/gm;

function mdxImports(text: string): Script[] {
  if (!text.includes('import ')) return [];
  return [...text.matchAll(MDX_IMPORT)].flatMap(({ 2: code, index }): Script[] =>
    code === undefined ? [] : [{ text: code, lang: 'jsx', offset: index, exports: false }],
  );
}
