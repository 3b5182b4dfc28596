/** A file as its top-level statements, for questions about one of its exports. */

import { isPage } from '@ctxgraph/model';
import { closure } from '@ctxgraph/workspace';
import type { Node } from 'oxc-parser';
import { declaredBy } from './declarations';
import { isFunction, nameIn, startOf } from './nodes';
import { scriptsOf } from './scripts';
import { parseScript } from './syntax';

export interface Statement {
  /** The top-level names that it declares. */
  names: string[];
  /** The names under which it exports them, or others. */
  exports: [exported: string, local: string][];
  /** Every word in it, and so every name that it may refer to. */
  words: Set<string>;
  text: string;
  /** The text without function bodies. */
  signature: string;
}

const LONG_VALUE = 240;

export function outline(path: string, source: string): Statement[] {
  if (isPage(path)) return [];
  return scriptsOf(path, source).flatMap((script) => {
    const { program, text: code } = parseScript(script);
    return program.body
      .filter(({ type }) => type !== 'ImportDeclaration')
      .map((node) => {
        const text = code.slice(startOf(node), node.end);
        const names = declaredBy(node).map(({ name }) => name);
        return {
          names,
          exports: exportsOf(node, names),
          words: new Set(text.match(/[\p{ID_Continue}$]+/gu)),
          text,
          signature: withoutBodies(node, code),
        };
      });
  });
}

/** The statements that declare an export. */
export function statementsOf(statements: Statement[], name: string): Statement[] {
  const local = statements
    .flatMap(({ exports }) => exports)
    .find(([exported]) => exported === name)?.[1];
  const declaring = statements.filter(({ names }) => names.includes(local ?? name));
  return declaring.length > 0
    ? declaring
    : statements.filter(({ exports }) => exports.some(([exported]) => exported === name));
}

/**
 * An export, and the others in its file that are built on it.
 * @returns `undefined` if that cannot be told, since code that runs on load refers to it.
 */
export function exportsBuiltOn(statements: Statement[], name: string): string[] | undefined {
  const affected = [
    ...closure(statementsOf(statements, name), ({ names }) =>
      statements.filter(({ words }) => names.some((local) => words.has(local))),
    ),
  ];
  if (
    affected.length === 0 ||
    affected.some(({ names, exports }) => names.length + exports.length === 0)
  )
    return undefined;
  const locals = new Set(affected.flatMap(({ names }) => names));
  return affected.flatMap(({ exports }) =>
    exports.filter(([, local]) => local === '' || locals.has(local)).map(([exported]) => exported),
  );
}

function exportsOf(node: Node, names: string[]): Statement['exports'] {
  if (node.type === 'ExportDefaultDeclaration')
    return [['default', names[0] ?? nameIn(node.declaration) ?? '']];
  if (node.type !== 'ExportNamedDeclaration' || node.source) return [];
  return [
    ...names.map((name): [string, string] => [name, name]),
    ...node.specifiers.map(({ exported, local }): [string, string] => [
      nameIn(exported) ?? '',
      nameIn(local) ?? '',
    ]),
  ];
}

function withoutBodies(statement: Node, code: string): string {
  let signature = '';
  let from = startOf(statement);
  for (const { start, end } of bodiesIn(statement)) {
    signature += `${code.slice(from, start)}…`;
    from = end;
  }
  return signature + code.slice(from, statement.end);
}

function bodiesIn(node: Node | null): Node[] {
  if (!node) return [];
  if (isFunction(node))
    return 'body' in node && node.body && !Array.isArray(node.body) ? [node.body] : [];
  switch (node.type) {
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return bodiesIn(node.declaration);
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ init }) =>
        init && !isFunction(init) && init.end - init.start > LONG_VALUE ? [init] : bodiesIn(init),
      );
    case 'ClassDeclaration':
      return node.body.body.flatMap((member) => ('value' in member ? bodiesIn(member.value) : []));
    default:
      return [];
  }
}
