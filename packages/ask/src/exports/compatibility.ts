/** Whether code written against one version of an export still compiles against another. */

import { closure } from '@ctxgraph/workspace';
import { ts } from 'ts-morph';
import { Fields } from './fields';

/** An export's declaration, with those of the same file that it mentions. */
export function shapeOf(symbol: ts.Symbol, checker: ts.TypeChecker): string {
  const statementOf = (node: ts.Node): ts.Node =>
    ts.isSourceFile(node) || ts.isSourceFile(node.parent) ? node : statementOf(node.parent);
  const own = (symbol.declarations ?? []).map(statementOf);
  const mentioned = closure(own, (node) => {
    if (ts.isImportDeclaration(node)) return [];
    const words = new Set(node.getText().match(/[\w$]+/g));
    return node
      .getSourceFile()
      .statements.filter((other) => namesDeclaredBy(other).some((name) => words.has(name)));
  });
  return (
    [...mentioned]
      // An import's other names are no part of this export.
      .map((node) => textOf(ts.isImportDeclaration(node) ? node.moduleSpecifier : node, checker))
      .join('\n')
      .replace(/\s+/g, ' ')
      .replaceAll("'", '"')
  );
}

/** With each specifier replaced by the file that it leads to, since a move changes its spelling. */
function textOf(node: ts.Node, checker: ts.TypeChecker): string {
  if (ts.isStringLiteral(node)) {
    const file = checker.getSymbolAtLocation(node)?.declarations?.find(ts.isSourceFile);
    return file?.fileName ?? node.getText();
  }
  const children = node.getChildren().filter((child) => !ts.isJSDoc(child));
  return children.length > 0
    ? children.map((child) => textOf(child, checker)).join(' ')
    : node.getText();
}

function namesDeclaredBy(node: ts.Node): string[] {
  if (ts.isVariableStatement(node))
    return node.declarationList.declarations.map(({ name }) => name.getText());
  if (ts.isImportDeclaration(node)) return node.importClause?.getText().match(/[\w$]+/g) ?? [];
  const name = ts.getNameOfDeclaration(node as ts.Declaration);
  return name ? [name.getText()] : [];
}

export class Compatibility {
  readonly #fields: Fields;

  constructor(private readonly checker: ts.TypeChecker) {
    this.#fields = new Fields(checker);
  }

  /** A value is only read, so the new one may be anything that the old type allows. */
  ofValue(before: ts.Type, after: ts.Type): boolean {
    const { checker } = this;
    const kinds = [ts.SignatureKind.Call, ts.SignatureKind.Construct];
    const isCallable = kinds.some((kind) => checker.getSignaturesOfType(before, kind).length > 0);
    if (!isCallable)
      return (
        checker.isTypeAssignableTo(after, checker.getBaseTypeOfLiteralType(before)) &&
        this.#fields.areKept(before, after, 'read')
      );

    const keepsSignatures = kinds.every((kind) =>
      checker
        .getSignaturesOfType(before, kind)
        .every((old) =>
          checker
            .getSignaturesOfType(after, kind)
            .some(
              (next) =>
                (old.typeParameters || next.typeParameters
                  ? checker.isTypeAssignableTo(after, before) && this.#takesAsMany(old, next)
                  : this.#ofSignature(old, next, kind)) &&
                this.#fields.ofSignature(old, next, 'read'),
            ),
        ),
    );
    return keepsSignatures && this.ofMembers(before, after);
  }

  /** The compiler lets a method's parameters narrow, which does break callers. */
  ofMembers(before: ts.Type, after: ts.Type): boolean {
    const { checker } = this;
    return checker.getPropertiesOfType(before).every((old) => {
      const next = checker.getPropertyOfType(after, old.name);
      if (old.name === 'prototype' || old.name.startsWith('__@')) return true;
      return (
        next !== undefined &&
        this.ofValue(checker.getTypeOfSymbol(old), checker.getTypeOfSymbol(next))
      );
    });
  }

  /** Users both make and read values of a type, so it has to fit in both directions. */
  ofType(before: ts.Type, after: ts.Type): boolean {
    const { checker } = this;
    const keepsMembers = !(before.flags & ts.TypeFlags.Object) || this.ofMembers(before, after);
    return (
      checker.isTypeAssignableTo(before, after) &&
      checker.isTypeAssignableTo(after, before) &&
      keepsMembers &&
      this.#fields.areKept(before, after, 'made')
    );
  }

  #ofSignature(old: ts.Signature, next: ts.Signature, kind: ts.SignatureKind): boolean {
    const { checker } = this;
    const acceptsArguments = old.parameters.every((_, index) =>
      checker.isTypeAssignableTo(
        old.getTypeParameterAtPosition(index),
        next.getTypeParameterAtPosition(index),
      ),
    );
    const result = old.getReturnType();
    const keepsResult =
      kind === ts.SignatureKind.Construct ||
      Boolean(result.flags & ts.TypeFlags.Void) ||
      checker.isTypeAssignableTo(next.getReturnType(), result);
    return this.#takesAsMany(old, next) && acceptsArguments && keepsResult;
  }

  #takesAsMany(old: ts.Signature, next: ts.Signature): boolean {
    const range = ({ parameters }: ts.Signature): [number, number] => {
      const declared = parameters.flatMap(({ valueDeclaration: node }) =>
        node && ts.isParameter(node) ? node : [],
      );
      const required = declared.filter(
        (node) => !node.dotDotDotToken && !this.checker.isOptionalParameter(node),
      );
      return [
        required.length,
        declared.some((node) => node.dotDotDotToken) ? Infinity : declared.length,
      ];
    };
    const [[oldLeast, oldMost], [least, most]] = [range(old), range(next)];
    return least <= oldLeast && most >= oldMost;
  }
}
