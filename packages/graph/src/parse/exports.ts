/** The exports of an ES module. */

import type { ExportNamedDeclaration, Node } from 'oxc-parser';
import { declarationOf, declaredBy, declaredKind, localsOf, type Local } from './declarations';
import { docOf } from './jsdoc';
import { nameIn } from './nodes';
import type { Reading } from './reading';

/** Records exports, each name once, and tells those that are declared from those passed on. */
export class Exports {
  readonly #names = new Set<string>();
  #locals: Map<string, Local[]> | undefined;

  constructor(readonly reading: Reading) {}

  /** Exports a top-level name. `site` is where a JSDoc comment on the export itself would be. */
  local(name: string, local: string, site: Node, typeOnly = false): void {
    const binding = this.reading.bindings.get(local);
    this.#locals ??= localsOf(this.reading.syntax);
    const locals = this.#locals.get(local) ?? [];
    // A file may import a type and declare a value of the same name.
    if (binding && (!binding.typeOnly || locals.length === 0)) {
      this.forward(name, binding.from, binding.imported, site, typeOnly || binding.typeOnly);
    } else if (this.#claim(name)) {
      const declaration = declarationOf(name, locals, this.reading.syntax);
      const isDeclaredHere = locals.some(({ statement }) => statement === site);
      const ownDoc = isDeclaredHere ? undefined : docOf(site, this.reading.syntax);
      this.reading.module.declarations.push({
        name,
        kind: typeOnly ? 'type' : declaration.kind,
        doc: ownDoc ? { ...declaration.doc, ...ownDoc } : declaration.doc,
      });
    }
  }

  /** Exports the value of an expression. */
  value(name: string, value: Node, site: Node): void {
    if (value.type === 'Identifier') this.local(name, value.name, site);
    else if (this.#claim(name)) {
      const doc = docOf(site, this.reading.syntax);
      this.reading.module.declarations.push({ name, kind: declaredKind(value), doc });
    }
  }

  forward(name: string, from: number, imported: string, site: Node, typeOnly = false): void {
    if (!this.#claim(name)) return;
    const doc = docOf(site, this.reading.syntax);
    this.reading.module.reexports.push({ name, from, imported, typeOnly, doc });
  }

  #claim(name: string): boolean {
    return !this.#names.has(name) && Boolean(this.#names.add(name));
  }
}

export function readExports(exports: Exports): void {
  const { module, syntax } = exports.reading;
  for (const node of syntax.program.body) {
    switch (node.type) {
      case 'ExportNamedDeclaration':
        readNamed(node, exports);
        break;
      case 'ExportDefaultDeclaration': {
        const [declared] = declaredBy(node);
        if (declared) exports.local('default', declared.name, node);
        else exports.value('default', node.declaration, node);
        break;
      }
      case 'ExportAllDeclaration': {
        const typeOnly = node.exportKind === 'type';
        const from = addSource(exports.reading, node.source.value, typeOnly);
        const name = nameIn(node.exported);
        if (name === undefined) module.stars.push(from);
        else exports.forward(name, from, '*', node, typeOnly);
        break;
      }
      case 'TSExportAssignment':
        module.commonJs = true;
        exports.value('default', node.expression, node);
        break;
      default:
    }
  }
}

function readNamed(node: ExportNamedDeclaration, exports: Exports): void {
  for (const { name } of declaredBy(node)) exports.local(name, name, node);

  const allTypes = node.exportKind === 'type';
  const from = node.source ? addSource(exports.reading, node.source.value, allTypes) : undefined;
  for (const specifier of node.specifiers) {
    const [name = '', local = ''] = [nameIn(specifier.exported), nameIn(specifier.local)];
    const typeOnly = allTypes || specifier.exportKind === 'type';
    // A comment above a list of names speaks of the group, not of any one of them.
    const isAlone = node.specifiers.length === 1 && !docOf(specifier, exports.reading.syntax);
    const site = isAlone ? node : specifier;
    if (from === undefined) exports.local(name, local, site, typeOnly);
    else exports.forward(name, from, local, site, typeOnly);
  }
}

function addSource({ module }: Reading, specifier: string, typeOnly: boolean): number {
  const length = module.imports.push({
    specifier,
    kind: 'reexport',
    names: [],
    ...(typeOnly && { typeOnly }),
  });
  return length - 1;
}
