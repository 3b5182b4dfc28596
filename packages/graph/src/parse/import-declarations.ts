/** `import … from` and `import x = require(…)`. */

import type { ImportedName } from '@ctxgraph/model';
import type { ImportDeclaration, Node } from 'oxc-parser';
import { nameIn, startOf } from './nodes';
import type { Reading } from './reading';
import { referencesTo } from './references';

export function readImportDeclarations(reading: Reading): void {
  const { program, text } = reading.syntax;
  // No name is used among the imports that open a file.
  const code = program.body.find(({ type }) => type !== 'ImportDeclaration');
  const start = code ? startOf(code) : text.length;
  // Markup may use a name, and decorators turn parameter types into run-time references.
  const seesAllUses = !reading.inMarkup;
  const typesMayRun = program.body.some(isDecorated);

  const add = (specifier: string, typeOnly: boolean, bindings: Binding[]): void => {
    const from = reading.module.imports.length;
    const names = bindings.map(({ local, name, isType }): ImportedName => {
      const declaredType = typeOnly || isType;
      reading.bindings.set(local, { from, imported: name, typeOnly: declaredType });
      const references = seesAllUses
        ? referencesTo(local, program, text, start, declaredType)
        : undefined;
      const result: ImportedName = { name };
      if (declaredType || (references?.typesOnly && !typesMayRun)) result.typeOnly = true;
      if (references?.members) result.members = references.members;
      return result;
    });
    reading.module.imports.push({
      specifier,
      kind: 'static',
      names,
      ...(typeOnly && { typeOnly }),
      ...(/\?(shared)?worker/.test(specifier) && { starts: 'worker' }),
    });
  };

  for (const node of program.body) {
    if (node.type === 'ImportDeclaration') {
      add(node.source.value, node.importKind === 'type', bindingsOf(node));
    } else if (
      node.type === 'TSImportEqualsDeclaration' &&
      node.moduleReference.type === 'TSExternalModuleReference'
    ) {
      const binding = { local: node.id.name, name: '*', isType: false };
      add(node.moduleReference.expression.value, node.importKind === 'type', [binding]);
    }
  }
}

function isDecorated(statement: Node): boolean {
  const node = 'declaration' in statement ? statement.declaration : statement;
  if (node?.type !== 'ClassDeclaration') return false;
  return [node, ...node.body.body].some(
    (part) => 'decorators' in part && part.decorators.length > 0,
  );
}

interface Binding {
  local: string;
  name: string;
  isType: boolean;
}

export function bindingsOf({ specifiers }: ImportDeclaration): Binding[] {
  return specifiers.map((specifier) => {
    const local = specifier.local.name;
    if (specifier.type === 'ImportSpecifier') {
      const name = nameIn(specifier.imported) ?? local;
      return { local, name, isType: specifier.importKind === 'type' };
    }
    const name = specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
    return { local, name, isType: false };
  });
}
