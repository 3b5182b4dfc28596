/** What a file declares at its top level. */

import type { Declaration, Doc } from '@ctxgraph/model';
import { groupBy } from '@ctxgraph/workspace';
import type { Node } from 'oxc-parser';
import { docOf } from './jsdoc';
import { boundNames, isFunction, isWrapper, nameIn } from './nodes';
import type { Syntax } from './syntax';

export interface Local {
  name: string;
  kind: Declaration['kind'];
  statement: Node;
  /** Whether a JSDoc comment above the statement is about this name. */
  ownsDoc: boolean;
  isSignature: boolean;
}

/** Top-level declarations by name. Overloads, and a type and a value, can share one. */
export function localsOf({ program }: Syntax): Map<string, Local[]> {
  return groupBy(program.body.flatMap(declaredBy), ({ name }) => name);
}

export function declaredBy(statement: Node): Local[] {
  const node = 'declaration' in statement ? statement.declaration : statement;
  if (node?.type === 'VariableDeclaration') {
    return node.declarations.flatMap(({ id, init }, index) =>
      boundNames(id).map((name) => {
        const kind = id.type === 'Identifier' && init ? declaredKind(init) : 'value';
        return {
          name,
          kind,
          statement,
          ownsDoc: index === 0 && id.type === 'Identifier',
          isSignature: false,
        };
      }),
    );
  }
  const name = node && 'id' in node ? nameIn(node.id) : undefined;
  if (!node || name === undefined) return [];
  return [
    {
      name,
      kind: declaredKind(node),
      statement,
      ownsDoc: true,
      isSignature: node.type === 'TSDeclareFunction',
    },
  ];
}

export function declaredKind(node: Node): Declaration['kind'] {
  if (isWrapper(node)) return declaredKind(node.expression);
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
  const docs = [...parts, ...locals].map(({ statement, ownsDoc }) =>
    ownsDoc ? docOf(statement, syntax) : undefined,
  );
  const isDeprecated = (doc: Doc | undefined): boolean =>
    doc?.contracts?.some(({ tag }) => tag === 'deprecated') === true;
  // A deprecated overload does not speak for a function that has others.
  const hasLivingOverload = parts.some(
    ({ isSignature }, index) => isSignature && !isDeprecated(docs[index]),
  );
  const doc = docs.find((found) => found && !(hasLivingOverload && isDeprecated(found)));
  return { name, kind: parts[0]?.kind ?? 'value', doc };
}
