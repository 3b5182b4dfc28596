import { isDeclarationFile, type FileImport, type ImportedName, type Links } from '@ctxgraph/model';
import { at, closure, compareText, memo, NOTHING } from '@ctxgraph/workspace';
import { cellOf, idIn, POSSIBLE, TYPE_ONLY } from '../compact/rows';
import { filesOf } from './alternatives';
import { barrelsOf, type Origin } from './export-table';
import type { Linking, Taken } from './linking';

/** Uses and forwards are cells of symbols, and passages of files; none of those is sorted or merged yet. */
export interface FileLinks
  extends
    Omit<Links, 'uses' | 'forwards' | 'passages'>,
    Record<'uses' | 'forwards' | 'passages', number[]> {}

export const NO_LINKS: FileLinks = {
  imports: NOTHING,
  uses: NOTHING,
  passages: NOTHING,
  forwards: NOTHING,
  loads: NOTHING,
  missing: NOTHING,
  externals: NOTHING,
  aims: NOTHING,
};

const TIMINGS: FileImport['timing'][] = ['eager', 'lazy', 'types'];

/** Gathers what one file takes from others, merging what is said twice. */
export class LinkCollector {
  readonly externals: string[] = [];
  readonly aims: Links['aims'] = [];
  readonly #imports: FileImport[] = [];
  #uses: number[] = [];
  readonly #forwards: number[] = [];
  /** For each barrel, whether only types pass through it. */
  readonly #passages = new Map<string, boolean>();
  readonly #missing: string[] = [];
  readonly #loads: string[] = [];

  constructor(
    private readonly path: string,
    private readonly linking: Linking,
  ) {}

  addImport(file: string, names: string[], timing: FileImport['timing'], specifier?: string): void {
    const specifiers = specifier === undefined ? NOTHING : [specifier];
    this.#imports.push({ file, specifiers, names, timing });
  }

  /** @returns whether anything of it is needed at run time. */
  addUse(file: string, { name, members, typeOnly = false }: ImportedName): boolean {
    return this.#useName(file, name, members, typeOnly);
  }

  /** @returns whether it is a value. */
  addForward(file: string, name: string, typeOnly: boolean): boolean {
    const origins = this.linking.alternatives.originsOf(file, name);
    return origins
      ? origins.map((origin) => this.#forward(origin, name, typeOnly)).includes(true)
      : this.#forward(this.linking.table.expect(file, name), name, typeOnly);
  }

  #forward(origin: Origin, name: string, typeOnly: boolean): boolean {
    const isType = typeOnly || origin.typeOnly;
    if (origin.outside === undefined)
      this.#note(this.#forwards, origin.file, origin.symbol, name, isType);
    return !isType;
  }

  #note(cells: number[], file: string, symbol: string, name: string, typeOnly: boolean): void {
    const { ids, symbols } = this.linking;
    const id = file === this.path ? undefined : ids.get(file);
    if (id !== undefined)
      cells.push(cellOf(symbols.numberOf(id, symbol, name), typeOnly ? TYPE_ONLY : 0));
  }

  /** A schema or the like, from which what it uses is generated. */
  addSource(file: string, typeOnly: boolean): void {
    this.#note(this.#uses, file, '*', '*', typeOnly);
    this.addImport(file, [], typeOnly ? 'types' : 'lazy');
  }

  /** Loading a module for its effects also runs all that it re-exports. */
  addLoad(file: string): void {
    const reexported = (path: string): string[] => {
      const module = this.linking.table.modules.get(path);
      if (!module) return NOTHING;
      return module.imports.flatMap(({ kind, typeOnly }, index) =>
        kind === 'reexport' && !typeOnly
          ? filesOf(module, index).filter((each, place) => place === 0 || !isDeclarationFile(each))
          : NOTHING,
      );
    };
    for (const path of closure([file], reexported)) this.#loads.push(path);
  }

  addPassage(file: string, typeOnly: boolean): void {
    if (!typeOnly || !this.#passages.has(file)) this.#passages.set(file, typeOnly);
  }

  /** Drops the links to the file itself, and to files that the config leaves out. */
  finish(): FileLinks {
    const { ids, table } = this.linking;
    const keeps = (file: string): boolean => file !== this.path && ids.has(file);
    const passages: number[] = [];
    this.#passages.forEach((typeOnly, file) => {
      const id = ids.get(file);
      if (id === undefined || file === this.path) return;
      passages.push(cellOf(id, typeOnly ? TYPE_ONLY : 0));
      if (!typeOnly && table.modules.get(file)?.hasEffects) this.#loads.push(file);
    });
    const imports = tidy(
      this.#imports.filter(({ file }) => keeps(file)),
      byFile,
      mergeImports,
    );
    imports.forEach((each) => (each.names = unique(each.names)));
    return {
      imports,
      uses: this.#uses,
      passages,
      forwards: this.#forwards,
      loads: tidy(this.#loads.filter(keeps), compareText),
      missing: tidy(this.#missing, compareText),
      externals: tidy(this.externals, compareText),
      aims: this.aims.length === 0 ? NOTHING : this.aims,
    };
  }

  #useName(
    file: string,
    name: string,
    members: string[] | undefined,
    asType: boolean,
    opened?: Set<string>,
  ): boolean {
    const origins = this.linking.alternatives.originsOf(file, name);
    if (!origins)
      return this.#use(this.linking.table.expect(file, name), name, members, asType, opened);
    return origins
      .map((origin, index) => {
        // A namespace that stands in for another need not have all of its members.
        const isStandIn = index > 0 && origin.symbol === '*';
        const held = isStandIn ? this.#held(origin.file, members) : members;
        return this.#use(origin, name, held, asType, opened);
      })
      .includes(true);
  }

  #held(file: string, members: string[] | undefined): string[] | undefined {
    return members?.filter((name) => this.offers(file, name));
  }

  /** Whether a file may export a name, under any condition. */
  offers(file: string, name: string): boolean {
    return (
      this.linking.table.mayExport(file, name) || !!this.linking.alternatives.originsOf(file, name)
    );
  }

  #use(
    origin: Origin,
    name: string,
    members: string[] | undefined,
    asType: boolean,
    opened?: Set<string>,
  ): boolean {
    const typeOnly = asType || origin.typeOnly;
    barrelsOf(origin).forEach((barrel) => {
      this.addPassage(barrel, typeOnly);
    });
    if (origin.isMissing) this.#missing.push(origin.symbol);
    if (origin.outside !== undefined || origin.isMissing) {
      // Any file behind the barrel's `export *` may be the one that lost the name.
      const suspects = origin.isMissing ? this.linking.table.starred(origin.file) : [origin.file];
      for (const file of suspects) this.addPassage(file, typeOnly);
      if (origin.outside !== undefined) this.#useSources(origin.file, typeOnly);
      return !typeOnly;
    }
    if (origin.symbol === '*' && this.linking.table.hasNames(origin.file)) {
      return (members ?? opened)
        ? this.#useNamespace(origin.file, members, typeOnly, opened ?? new Set())
        : this.#useWhole(origin.file, typeOnly);
    }
    this.#note(this.#uses, origin.file, origin.symbol, name, typeOnly);
    return !typeOnly;
  }

  /** A barrel may pass generated code on, which is in no file of the graph. */
  #useSources(barrel: string, typeOnly: boolean): void {
    if (this.linking.generated.sources.size === 0) return;
    for (const holder of this.linking.table.starred(barrel))
      for (const target of this.linking.table.modules.get(holder)?.targets ?? [])
        for (const file of this.linking.generated.behind(target, holder))
          this.#note(this.#uses, file, '*', '*', typeOnly);
  }

  /** A whole namespace stands for each of its exports, which are followed once for all its importers. */
  #useWhole(file: string, typeOnly: boolean): boolean {
    const { wholes, ids, symbols } = this.linking;
    const { uses, passages, missing, runs } = memo(
      wholes,
      `${String(typeOnly)} ${file}`,
      (): Taken => {
        const anyone = new LinkCollector('', this.linking);
        const runs = anyone.#useNamespace(file, undefined, typeOnly, new Set());
        return { uses: anyone.#uses, passages: anyone.#passages, missing: anyone.#missing, runs };
      },
    );
    const own = ids.get(this.path) ?? -1;
    this.#uses = this.#uses.concat(
      symbols.isUsed(own) ? uses.filter((cell) => symbols.fileOf(idIn(cell)) !== own) : uses,
    );
    passages.forEach((isType, barrel) => {
      this.addPassage(barrel, isType);
    });
    for (const name of missing) this.#missing.push(name);
    return runs;
  }

  #useNamespace(
    file: string,
    members: string[] | undefined,
    typeOnly: boolean,
    opened: Set<string>,
  ): boolean {
    // A module can hold its own namespace.
    if (opened.has(file)) return false;
    if (!members) opened.add(file);
    for (const name of members ?? []) {
      if (!this.offers(file, name) && !(name in Object.prototype))
        this.#use(this.linking.table.expect(file, name), name, undefined, typeOnly, opened);
    }
    const names = this.#held(file, members) ?? this.linking.alternatives.names(file);
    const first = this.#uses.length;
    const needed = names.map((name) => this.#useName(file, name, undefined, typeOnly, opened));
    if (!members)
      for (let index = first; index < this.#uses.length; index++)
        this.#uses[index] = at(this.#uses, index) | POSSIBLE;
    const runs = needed.includes(true) || (!typeOnly && names.length !== (members ?? names).length);
    this.addPassage(file, !runs);
    return runs;
  }
}

function byFile(a: { file: string }, b: { file: string }): number {
  return compareText(a.file, b.file);
}

function mergeImports(a: FileImport, b: FileImport): FileImport {
  // In place, since a barrel may have a statement for each of many thousand names.
  for (const name of b.names) a.names.push(name);
  return {
    file: a.file,
    specifiers: unique(a.specifiers.concat(b.specifiers)),
    names: a.names,
    timing: TIMINGS.indexOf(b.timing) < TIMINGS.indexOf(a.timing) ? b.timing : a.timing,
  };
}

function unique(values: string[]): string[] {
  return values.length < 2 ? values : [...new Set(values)];
}

/** Sorts, and merges equal items, into a list that takes no more memory than it needs. */
function tidy<T>(items: T[], compare: (a: T, b: T) => number, merge?: (a: T, b: T) => T): T[] {
  if (items.length === 0) return NOTHING;
  // By insertion, since most lists are shorter than it takes to start `sort`.
  if (items.length > 16) items.sort(compare);
  let length = 1;
  for (let index = 1; index < items.length; index++) {
    const item = items[index] as T;
    let place = length;
    let order = 0;
    while (place > 0 && (order = compare(items[place - 1] as T, item)) > 0) place--;
    if (order !== 0) {
      for (let from = length++; from > place; from--) items[from] = items[from - 1] as T;
      items[place] = item;
    } else if (merge) items[place - 1] = merge(items[place - 1] as T, item);
  }
  return items.slice(0, length);
}
