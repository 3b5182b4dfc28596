/** Imports that stand in comments: `/// <reference>`, and the types of JavaScript files. */

import type { Import } from '@ctxgraph/model';
import { holds } from './search';
import type { Syntax } from './syntax';

const REFERENCE = /^\/\s*<reference\s+(path|types)=["']([^"']+)/;
const IMPORT_TYPE = /\bimport\(\s*["']([^"']+)["']\s*\)(?:\.([\w$]+))?/g;
const IMPORT_TAG = /@import\s+([^@'"]+?)\s*from\s*["']([^"']+)["']/g;

export function commentImports({ comments, text: code }: Syntax, readsJsDoc: boolean): Import[] {
  if (!readsJsDoc && !holds(code, '<reference')) return [];
  return comments.flatMap(({ type, value }): Import[] => {
    if (type === 'Line') {
      const [, attribute, path] = REFERENCE.exec(value) ?? [];
      if (path === undefined) return [];
      const specifier = path.startsWith('.') || attribute === 'types' ? path : `./${path}`;
      return [{ specifier, kind: 'mention', typeOnly: true, names: [] }];
    }
    if (!readsJsDoc || !value.startsWith('*') || !value.includes('import')) return [];
    const text = value
      .replace(/^[ \t]*\*/gm, '')
      .replace(/```[^]*?```|@example[^]*?(?=\n\s*@|$)/g, '');
    // Prose may mention `import('x')` too; a type is inside the braces after a tag.
    const types = [...text.matchAll(IMPORT_TYPE)].filter(({ index }) =>
      /@\w+\s*\{[^]*$/.test(text.slice(0, index)),
    );
    return [
      ...types.map(([, specifier = '', name = '*']) => typeImport(specifier, [name])),
      ...[...text.matchAll(IMPORT_TAG)].map(([, clause = '', specifier = '']) =>
        typeImport(specifier, namesInClause(clause)),
      ),
    ];
  });
}

function namesInClause(clause: string): string[] {
  const [, before = '', braced = ''] = /^([^{]*)\{?([^}]*)/.exec(clause) ?? [];
  const named = braced.split(',').flatMap((part) => /[\w$]+/.exec(part)?.[0] ?? []);
  if (before.includes('*')) return ['*'];
  return before.trim() === '' ? named : ['default', ...named];
}

function typeImport(specifier: string, names: string[]): Import {
  return {
    specifier,
    kind: 'static',
    typeOnly: true,
    names: names.map((name) => ({ name, typeOnly: true })),
  };
}
