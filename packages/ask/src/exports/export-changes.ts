/** How the exports of changed files differ from those at the base. */

import { kindOf, type Graph, type Names } from '@ctxgraph/graph';
import { isSecret, nameOf, sortedUnique } from '@ctxgraph/workspace';
import { ts, type SourceFile } from 'ts-morph';
import type { Changes, FileChange } from '../history/changes';
import type { Reach } from '../targets/reach';
import { Compatibility, shapeOf } from './compatibility';
import { Declarations } from './declarations';
import { FormerFiles } from './former-files';

export interface ExportChange {
  file: string;
  name: string;
  change: 'added' | 'removed' | 'changed' | 'moved';
  verdict: 'compatible' | 'breaking';
  /** For a breaking change: the files that import it. */
  importers: string[];
}

type Difference = Omit<ExportChange, 'importers'>;

interface Exported {
  symbol: ts.Symbol;
  /** False for a type, and for a value that comes through `export type` or `import type`. */
  isValue: boolean;
}

const STAR = '* from ';
/** Enough type arguments to tell any generic's parameters apart. */
const ARGUMENTS = Array.from({ length: 12 }, (_, index) => `{ parameter: ${index} }`);

export async function exportChanges(
  graph: Graph,
  { files, textBefore }: Changes,
  reach: Reach,
): Promise<ExportChange[]> {
  const isCompared = ({ before, after }: FileChange): boolean => {
    const path = after ?? before ?? '';
    const kind = after === undefined ? kindOf(path, false) : graph.files.get(after)?.kind;
    return (
      (kind === 'source' || kind === 'support') &&
      !graph.files.get(path)?.inert &&
      /\.[cm]?[jt]sx?$/.test(path) &&
      !isSecret(before ?? path) &&
      // A link that leads to no file of the workspace is not read.
      (after === undefined || graph.workspace.files.has(after))
    );
  };
  const changed = files.filter(isCompared);
  if (changed.length === 0) return [];

  const names = await graph.names();
  const declarations = new Declarations(graph, names, new FormerFiles(changed, names));
  const versions = declarations.of(
    changed.flatMap(({ before, after }) => [
      {
        path: before ?? after ?? '',
        text: before === undefined ? '' : textBefore(before),
        isOld: true,
      },
      {
        path: after ?? before ?? '',
        text: after === undefined ? '' : graph.workspace.files.read(after),
        isOld: false,
      },
    ]),
  );
  const comparer = new Comparer(declarations);
  const differences = changed.flatMap(({ before, after }, index) => {
    const [old, next] = versions.slice(index * 2, index * 2 + 2);
    const file = after ?? before ?? '';
    if (!old || !next) return [];
    // The compiler knows no name behind these.
    const dropped = starsOf(old).filter(
      (from) =>
        !starsOf(next).includes(from) &&
        /^(@[\w.-]+\/)?\w/.test(from) &&
        !changed.some(
          (other) => other.before !== other.after && other.before?.includes(`/${nameOf(from)}`),
        ) &&
        names.resolve(from, file) === undefined,
    );
    return [
      ...comparer.add(file, old, next),
      ...dropped.map((from) => (): Difference => ({
        file,
        name: `${STAR}${from}`,
        change: 'removed',
        verdict: 'breaking',
      })),
    ];
  });
  const moves = changed
    .filter(({ before, after }) => before !== undefined && after !== undefined && before !== after)
    .flatMap(({ before = '' }): Difference[] => {
      const verdict = reach.stepsTo(before).length > 0 ? 'breaking' : 'compatible';
      return [{ file: before, name: '*', change: 'moved', verdict }];
    });

  return [...differences.map((decide) => decide()), ...moves].map((difference) => ({
    ...difference,
    importers:
      difference.verdict === 'breaking' ? importersOf(graph, names, reach, difference) : [],
  }));
}

/** Gathers all questions first, since each file added to the program makes the compiler start over. */
class Comparer {
  #probes = '';
  #count = 0;
  #probeFile: SourceFile | undefined;

  constructor(private readonly declarations: Declarations) {}

  /** @returns for each export that differs, a function to call once all files are added. */
  add(file: string, old: SourceFile, next: SourceFile): (() => Difference)[] {
    const checker = this.declarations.project.getTypeChecker().compilerObject;
    const [before, after] = [this.#exportsOf(old), this.#exportsOf(next)];
    return sortedUnique([...before.keys(), ...after.keys()]).flatMap(
      (name): (() => Difference)[] => {
        const [was, is] = [before.get(name), after.get(name)];
        if (!was) return [() => ({ file, name, change: 'added', verdict: 'compatible' })];
        if (!is) return [() => ({ file, name, change: 'removed', verdict: 'breaking' })];
        if (was.isValue && !is.isValue)
          return [() => ({ file, name, change: 'changed', verdict: 'breaking' })];
        const isSame =
          was.symbol === is.symbol || shapeOf(was.symbol, checker) === shapeOf(is.symbol, checker);
        if (isSame && was.isValue === is.isValue) return [];
        const isCompatible = isSame
          ? () => true
          : this.#question(name, was.symbol, is.symbol, old, next);
        return [
          () => ({
            file,
            name,
            change: 'changed',
            verdict: isCompatible() ? 'compatible' : 'breaking',
          }),
        ];
      },
    );
  }

  #exportsOf(source: SourceFile): Map<string, Exported> {
    const checker = this.declarations.project.getTypeChecker().compilerObject;
    const module = checker.getSymbolAtLocation(source.compilerNode);
    const assigned = module?.exports?.get(ts.InternalSymbolName.ExportEquals);
    if (!module) return new Map();
    const values = checker.getTypeOfSymbol(module);
    return new Map(
      [...checker.getExportsOfModule(module), ...(assigned ? [assigned] : [])].map((exported) => {
        const symbol =
          exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
        const isValue = assigned
          ? Boolean(symbol.flags & ts.SymbolFlags.Value)
          : !exported.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration) &&
            checker.getPropertyOfType(values, exported.name) !== undefined;
        return [exported === assigned ? 'default' : exported.name, { symbol, isValue }];
      }),
    );
  }

  #question(
    name: string,
    was: ts.Symbol,
    is: ts.Symbol,
    old: SourceFile,
    next: SourceFile,
  ): () => boolean {
    const { Value, Type, Class } = ts.SymbolFlags;
    const losesMeaning = [Value, Type].some(
      (meaning) => was.flags & meaning && !(is.flags & meaning),
    );
    if (losesMeaning) return () => false;

    const [declaration] = was.declarations ?? [];
    const count =
      declaration && 'typeParameters' in declaration
        ? ts.getEffectiveTypeParameterDeclarations(declaration as ts.DeclarationWithTypeParameters)
            .length
        : 0;
    const typeArguments = count > 0 ? `<${ARGUMENTS.slice(0, count).join(', ')}>` : '';
    const probe = (prefix: string, suffix: string): (() => [ts.Type, ts.Type]) => {
      const [first, second] = [old, next].map((source) => {
        const module = `import(${JSON.stringify(source.getFilePath())})`;
        const isAssigned = name === 'default' && /^export =/m.test(source.getFullText());
        this.#probes += `export declare const probe${this.#count}: ${prefix}${module}${isAssigned ? '' : `.${name}`}${suffix};\n`;
        return this.#count++;
      });
      return () => [this.#typeOf(first ?? 0), this.#typeOf(second ?? 0)];
    };
    const asValue = was.flags & Value ? probe('typeof ', '') : undefined;
    const asType =
      was.flags & Type && !(was.flags & ts.SymbolFlags.Enum) ? probe('', typeArguments) : undefined;
    const isClass = Boolean(was.flags & Class);

    return () => {
      const [values, types] = [asValue?.(), asType?.()];
      const rules = new Compatibility(this.declarations.project.getTypeChecker().compilerObject);
      // A reference that no longer compiles, as with a new required type parameter, reads as `any`.
      const isLost = (pair: [ts.Type, ts.Type]): boolean =>
        Boolean(pair[1].flags & ~pair[0].flags & ts.TypeFlags.Any) && pair === types;
      const keepsValue =
        !values ||
        (was.flags & ts.SymbolFlags.Enum ? keepsNames(...values) : rules.ofValue(...values));
      return (
        keepsValue &&
        (!types ||
          (!isLost(types) && (isClass ? rules.ofMembers(...types) : rules.ofType(...types))))
      );
    };
  }

  #typeOf(probe: number): ts.Type {
    this.#probeFile ??= this.declarations.project.createSourceFile(
      '/ctx-probes.d.ts',
      this.#probes,
    );
    return this.#probeFile.getVariableDeclarationOrThrow(`probe${probe}`).getType().compilerType;
  }
}

function starsOf(source: SourceFile): string[] {
  return source
    .getExportDeclarations()
    .filter((each) => each.isNamespaceExport() && !each.getNamespaceExport())
    .flatMap((each) => each.getModuleSpecifierValue() ?? []);
}

function keepsNames(before: ts.Type, after: ts.Type): boolean {
  return before.getProperties().every(({ name }) => after.getProperty(name));
}

function importersOf(
  graph: Graph,
  names: Names,
  reach: Reach,
  { file, name }: Difference,
): string[] {
  const origin = names.exportsOf(file).find((exported) => exported.name === name);
  const asksForIt = (user: string): boolean => {
    const { imports = [], missing = [] } = graph.files.get(user) ?? {};
    return (
      missing.includes(name) ||
      imports.some(
        (edge) =>
          edge.file === file &&
          edge.names.some((asked) =>
            name.startsWith(STAR) ? missing.includes(asked) : asked === name,
          ),
      )
    );
  };
  const usesOrigin = (user: string): boolean =>
    graph.files
      .get(user)
      ?.uses.some((use) => use.file === origin?.file && use.symbol === origin.symbol) === true;
  const steps = reach.stepsTo(file);
  const direct = steps.filter(
    ({ user, kind, symbol }) =>
      kind === 'broken' ||
      symbol === name ||
      asksForIt(user) ||
      (kind === 'passage' && usesOrigin(user)),
  );
  // Those who get the name through a barrel whose own import is now broken.
  const beyond = steps
    .filter(({ kind }) => kind === 'broken')
    .flatMap(({ user }) => reach.stepsTo(user))
    .filter(({ user }) => graph.files.get(user)?.imports.some((edge) => edge.names.includes(name)));
  return sortedUnique([...direct, ...beyond].map(({ user }) => user));
}
