/**
 * Rewrites a chunk so that it can run as an ES module, as the API and Nx load it, or as a script,
 * the only kind of code for which Node 20 can keep V8's bytecode:
 *
 *     import * as $0 from "./chunk-A.js";
 *     const $chunk =
 *     (function (importMeta, importLazily, { a }) { …the chunk's code… return { b }; })
 *     (import.meta, (name) => import(name), $0);
 *     const _0 = $chunk.b; export { _0 as b };
 *
 * `packages/cli/src/start/chunks.ts` reads the imports, and cuts the function out.
 */

import { parseSync, Visitor, type Node, type Program, type Span } from 'oxc-parser';

type Edit = Span & { text: string };

export function withChunkFunction(path: string, source: string): string {
  const { program } = parseSync(path, source, { sourceType: 'module', preserveParens: false });
  const imports = program.body.filter((node) => node.type === 'ImportDeclaration');
  const exports = program.body.filter((node) => node.type === 'ExportNamedDeclaration');
  const exported = exports
    .flatMap(({ specifiers }) => specifiers)
    .map((each) => ({ local: textOf(each.local, source), name: textOf(each.exported, source) }));

  const parameters = imports.map(({ specifiers }) => {
    const names = specifiers.map((each) => {
      if (each.type === 'ImportNamespaceSpecifier')
        throw new Error(`${path}: import ${each.local.name}'s members by name.`);
      const name = each.type === 'ImportSpecifier' ? textOf(each.imported, source) : 'default';
      return `${name}: ${each.local.name}`;
    });
    return `{ ${names.join(', ')} }`;
  });
  const body = applyEdits(source, [
    ...[...imports, ...exports].map(({ start, end }) => ({ start, end, text: '' })),
    ...moduleSyntax(program, path, new Set(exported.map(({ local }) => local))),
  ]);
  return [
    ...imports.map((node, id) => `import * as $${id} from ${JSON.stringify(node.source.value)};`),
    'const $chunk =',
    `(function (${['importMeta', 'importLazily', ...parameters].join(', ')}) {`,
    body.trim(),
    `return { ${exported.map(({ name, local }) => `${name}: ${local}`).join(', ')} }; })`,
    `(${['import.meta', '(name) => import(name)', ...imports.map((_, id) => `$${id}`)].join(', ')});`,
    ...exported.map(
      ({ name }, id) => `const _${id} = $chunk.${name}; export { _${id} as ${name} };`,
    ),
    '',
  ].join('\n');
}

/**
 * The edits that replace what only a module may say.
 * @throws if an export is assigned to, since other chunks get its value once.
 */
function moduleSyntax(program: Program, path: string, exported: Set<string>): Edit[] {
  const edits: Edit[] = [];
  const checkAssigned = (target: Node): void => {
    if (target.type === 'Identifier' && exported.has(target.name))
      throw new Error(`${path}: ${target.name} is both exported and assigned to. Export a getter.`);
  };
  new Visitor({
    ImportExpression({ start }) {
      edits.push({ start, end: start + 'import'.length, text: 'importLazily' });
    },
    MetaProperty({ start, end, meta }) {
      if (meta.name === 'import') edits.push({ start, end, text: 'importMeta' });
    },
    AssignmentExpression({ left }) {
      checkAssigned(left);
    },
    UpdateExpression({ argument }) {
      checkAssigned(argument);
    },
  }).visit(program);
  return edits;
}

function applyEdits(source: string, edits: Edit[]): string {
  const sorted = edits.toSorted((a, b) => a.start - b.start);
  const parts = sorted.map(
    ({ start, text }, index) => source.slice(sorted[index - 1]?.end ?? 0, start) + text,
  );
  return parts.join('') + source.slice(sorted.at(-1)?.end ?? 0);
}

function textOf({ start, end }: Span, source: string): string {
  return source.slice(start, end);
}
