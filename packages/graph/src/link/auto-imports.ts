/** Links the components and functions that a framework lets code use without importing them. */

import {
  escapeRegExp,
  isCode,
  isDeclarationFile,
  type AutoImports,
  type Module,
} from '@ctxgraph/model';
import { got, groupBy, isInside, stemOf, type Files } from '@ctxgraph/workspace';
import type { ExportTable } from './export-table';

const TAG = /<([A-Za-z][\w:-]*)|\b(?:resolveComponent\(|is=)["'`]+([\w-]+)/g;
/** A word that is no member of something, and no key. */
const FREE_WORD = /(?<![\w$/-]|(?<!\.\.)\.)[A-Za-z_$][\w$]*(?![\w$]|\??:\s)/g;

const normal = (name: string): string => name.replace(/[^A-Za-z\d]/g, '').toLowerCase();

export type ImplicitUses = (
  path: string,
  module: Module | undefined,
) => { file: string; name: string }[];

/** Reads the text of each file in their folders, so any edit there makes the graph anew. */
export function autoImporter(all: AutoImports[], files: Files, table: ExportTable): ImplicitUses {
  const scopes = all.flatMap(({ folders, components = [], modules = [], specifiers = [] }) => {
    if (components.length + modules.length === 0) return [];
    const named = modules.flatMap((file) =>
      table
        .names(file)
        .map((name) => ({ file, name, word: name === 'default' ? camelCase(stemOf(file)) : name })),
    );
    return {
      folders,
      specifiers,
      tags: groupBy(components, ([name]) => normal(name)),
      words: groupBy(named, ({ word }) => word),
    };
  });
  return (path, module) => {
    const around =
      scopes.length === 0 || !(isCode(path) || path.endsWith('.hbs')) || isDeclarationFile(path)
        ? []
        : scopes.filter(({ folders }) => folders.some((folder) => isInside(folder, path)));
    return around.flatMap(({ specifiers, tags, words }) => {
      const hasMarkup = !/\.[cm]?[jt]s$/.test(path);
      const asked = (module?.imports ?? [])
        .filter(({ specifier }) => specifiers.includes(specifier))
        .flatMap(({ names }) => names.map(({ name }) => name));
      const text = (hasMarkup || words.size > 0) && files.has(path) ? files.read(path) : '';
      const tagged = [...(hasMarkup ? text.matchAll(TAG) : [])]
        .flatMap(([, tag, given]) => tag ?? given ?? [])
        .filter((tag) => /[A-Z-]/.test(tag));
      const isBound = (word: string): boolean =>
        !asked.includes(word) &&
        new RegExp(
          `\\b(const|let|var|function|class|type|interface|as) ${escapeRegExp(word)}\\b|\\bimport [^;'"]*\\b${escapeRegExp(word)}\\b`,
        ).test(text);
      const free =
        words.size === 0
          ? []
          : [...new Set(text.match(FREE_WORD))].filter((word) => words.has(word) && !isBound(word));
      return [
        ...[...new Set([...tagged, ...asked])]
          .filter((tag) => tags.has(normal(tag)) && !isBound(tag))
          .flatMap((tag) => got(tags, normal(tag)))
          .map(([, file]) => ({ file, name: 'default' })),
        ...free.flatMap((word) => got(words, word)),
      ];
    });
  };
}

function camelCase(name: string): string {
  return name.replace(/[-_](\w)/g, (_, letter: string) => letter.toUpperCase());
}
