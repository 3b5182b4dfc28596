/** What a file declares at its top level. */

import type { Node } from 'oxc-parser';
import { groupBy } from '../collections';
import { docOf } from './jsdoc';
import type { Declaration } from './module';
import { boundNames, isFunction, isWrapper, nameIn } from './nodes';
import type { Syntax } from './syntax';

export interface Local {
  name: string;
  kind: Declaration['kind'];
  /** The statement that a JSDoc comment would stand above. */
  statement: Node;
  isSignature: boolean;
}

/** Top-level declarations by name. Overloads, and a type and a value, can share one. */
export function localsOf({ program }: Syntax): Map<string, Local[]> {
  return groupBy(program.body.flatMap(declaredBy), ({ name }) => name);
}

export function declaredBy(statement: Node): Local[] {
  const node = 'declaration' in statement ? statement.declaration : statement;
  if (node?.type === 'VariableDeclaration') {
    return node.declarations.flatMap(({ id, init }) =>
      boundNames(id).map((name) => {
        const kind = id.type === 'Identifier' && init ? kindOf(init) : 'value';
        return { name, kind, statement, isSignature: false };
      }),
    );
  }
  const name = node && 'id' in node ? nameIn(node.id) : undefined;
  if (!node || name === undefined) return [];
  return [{ name, kind: kindOf(node), statement, isSignature: node.type === 'TSDeclareFunction' }];
}

export function kindOf(node: Node): Declaration['kind'] {
  if (isWrapper(node)) return kindOf(node.expression);
  if (isFunction(node)) return 'function';
  switch (node.type) {
    case 'TSDeclareFunction':
      return 'function';
    case 'ClassDeclaration':
    case 'ClassExpression':
      return 'class';
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
      return 'type';
    case 'TSEnumDeclaration':
      return 'enum';
    case 'TSModuleDeclaration': {
      const inside = node.body?.body.flatMap(declaredBy) ?? [];
      return inside.every(({ kind }) => kind === 'type') ? 'type' : 'namespace';
    }
    default:
      return 'value';
  }
}

/** One export, from all the declarations of its name. */
export function declarationOf(name: string, locals: Local[], syntax: Syntax): Declaration {
  const values = locals.filter(({ kind }) => kind !== 'type');
  const parts = values.length > 0 ? values : locals;
  const docs = [...parts, ...locals].map(({ statement }) => docOf(statement, syntax));
  const declaration = { name, kind: parts[0]?.kind ?? 'value', doc: docs.find(Boolean) };

  // One deprecated overload does not make the function deprecated.
  const hasLivingOverload = parts.some(
    ({ isSignature }, index) =>
      isSignature && !docs[index]?.contracts?.some(({ tag }) => tag === 'deprecated'),
  );
  if (!hasLivingOverload || !declaration.doc?.contracts) return declaration;
  const contracts = declaration.doc.contracts.filter(({ tag }) => tag !== 'deprecated');
  return { ...declaration, doc: { ...declaration.doc, contracts } };
}
