/** Finds lost fields, which assignability overlooks though object literals and readers name them. */

import { memo } from '@ctxgraph/workspace';
import { ts } from 'ts-morph';

/** Whether the users of an export make values of a type, or read them. */
export type Role = 'made' | 'read';

/** Generics can expand without end. */
const MAX_DEPTH = 8;

export class Fields {
  readonly #seen: Record<Role, Map<ts.Type, Map<ts.Type, boolean>>> = {
    made: new Map(),
    read: new Map(),
  };

  constructor(private readonly checker: ts.TypeChecker) {}

  areKept(before: ts.Type, after: ts.Type, role: Role, depth = 0): boolean {
    if (before === after || depth > MAX_DEPTH) return true;
    const answers = memo(this.#seen[role], before, () => new Map<ts.Type, boolean>());
    const known = answers.get(after);
    if (known !== undefined) return known;
    // A type that holds itself is judged by its other fields.
    answers.set(after, true);
    const [olds, nexts] = [objectsIn(before), objectsIn(after)];
    const keeps = (old: ts.Type, next: ts.Type): boolean =>
      this.#ofObject(old, next, role, depth + 1);
    const answer =
      role === 'made'
        ? olds.every((old) => this.#fitsOne(old, nexts, (next) => keeps(old, next)))
        : nexts.every((next) => this.#fitsOne(next, olds, (old) => keeps(old, next)));
    answers.set(after, answer);
    return answer;
  }

  ofSignature(old: ts.Signature, next: ts.Signature, role: Role, depth = 0): boolean {
    const opposite = role === 'made' ? 'read' : 'made';
    return (
      old.parameters.every((_, index) =>
        this.areKept(
          old.getTypeParameterAtPosition(index),
          next.getTypeParameterAtPosition(index),
          opposite,
          depth,
        ),
      ) && this.areKept(old.getReturnType(), next.getReturnType(), role, depth)
    );
  }

  /** Of a union, the members that a type is assignable to are its counterparts. */
  #fitsOne(type: ts.Type, members: ts.Type[], fits: (member: ts.Type) => boolean): boolean {
    const related = members.filter((member) => this.checker.isTypeAssignableTo(type, member));
    return members.length === 0 || (related.length > 0 ? related : members).some(fits);
  }

  #ofObject(old: ts.Type, next: ts.Type, role: Role, depth: number): boolean {
    if (old === next) return true;
    if (isBuiltIn(old) || this.checker.isTupleType(old)) {
      const [olds, nexts] = [this.#argumentsOf(old), this.#argumentsOf(next)];
      return olds.every((type, index) => this.areKept(type, nexts[index] ?? type, role, depth));
    }
    const [oldIndexed, indexed] = [old.getStringIndexType(), next.getStringIndexType()];
    const signatures = next.getCallSignatures();
    return (
      this.#ofProperties(old, next, role, depth) &&
      (!oldIndexed || !indexed || this.areKept(oldIndexed, indexed, role, depth)) &&
      (signatures.length === 0 ||
        old
          .getCallSignatures()
          .every((was) => signatures.some((is) => this.ofSignature(was, is, role, depth))))
    );
  }

  #ofProperties(old: ts.Type, next: ts.Type, role: Role, depth: number): boolean {
    const { checker } = this;
    // Only a literal is checked for excess fields, and not against an empty type.
    const allowsExcess =
      role === 'made' &&
      (next.getProperties().length === 0 ||
        Boolean((old.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class));
    return old.getProperties().every((was) => {
      const is = next.getProperty(was.name);
      if (is)
        return this.areKept(checker.getTypeOfSymbol(was), checker.getTypeOfSymbol(is), role, depth);
      return allowsExcess || was.name.startsWith('__@') || next.getStringIndexType() !== undefined;
    });
  }

  #argumentsOf(type: ts.Type): readonly ts.Type[] {
    const isReference =
      type.flags & ts.TypeFlags.Object &&
      (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    return isReference ? this.checker.getTypeArguments(type as ts.TypeReference) : [];
  }
}

function objectsIn(type: ts.Type): ts.Type[] {
  const isObject = (part: ts.Type): boolean =>
    part.isIntersection() ? part.types.every(isObject) : Boolean(part.flags & ts.TypeFlags.Object);
  return (type.isUnion() ? type.types : [type]).filter(isObject);
}

/** An interface of the standard library, such as `Array` or `Promise`. */
function isBuiltIn(type: ts.Type): boolean {
  return (type.getSymbol()?.declarations ?? []).some(
    (node) =>
      ts.isInterfaceDeclaration(node) &&
      /\/lib\.[\w.]+\.d\.ts$/.test(node.getSourceFile().fileName),
  );
}
