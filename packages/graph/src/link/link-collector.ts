import {
  isDeclarationFile,
  type FileImport,
  type ImportedName,
  type Links,
  type Passage,
  type Use,
} from '@ctxgraph/model';
import { closure, compareText, NOTHING } from '@ctxgraph/workspace';
import { filesOf, type Alternatives } from './alternatives';
import { barrelsOf, type ExportTable, type Origin } from './export-table';
import type { GeneratedCode } from './generated';

const TIMINGS: FileImport['timing'][] = ['eager', 'lazy', 'types'];
/** Gathers what one file takes from others, merging what is said twice. */
export class LinkCollector {
  readonly externals: string[] = [];
  readonly aims: Links['aims'] = [];
  readonly #imports: FileImport[] = [];
  readonly #uses: Use[] = [];
  readonly #forwards: Use[] = [];
  readonly #passages = new Map<string, Passage>();
  readonly #missing: string[] = [];
  readonly #loads: string[] = [];

  constructor(
    private readonly path: string,
    private readonly table: ExportTable,
    private readonly alternatives: Alternatives,
    private readonly generated: GeneratedCode,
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
    const origins = this.alternatives.originsOf(file, name);
    return origins
      ? origins.map((origin) => this.#forward(origin, name, typeOnly)).includes(true)
      : this.#forward(this.table.expect(file, name), name, typeOnly);
  }

  #forward(origin: Origin, name: string, typeOnly: boolean): boolean {
    const use = {
      file: origin.file,
      symbol: origin.symbol,
      name,
      typeOnly: typeOnly || origin.typeOnly,
    };
    if (origin.outside === undefined) this.#forwards.push(use);
    return !use.typeOnly;
  }

  /** A schema or the like, from which what it uses is generated. */
  addSource(file: string, typeOnly: boolean): void {
    this.#uses.push({ file, symbol: '*', name: '*', typeOnly });
    this.addImport(file, [], typeOnly ? 'types' : 'lazy');
  }

  /** Loading a module for its effects also runs all that it re-exports. */
  addLoad(file: string): void {
    const reexported = (path: string): string[] => {
      const module = this.table.modules.get(path);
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
    const known = this.#passages.get(file);
    if (known && (typeOnly || !known.typeOnly)) return;
    if (known) known.typeOnly = false;
    else this.#passages.set(file, { file, typeOnly });
    if (!typeOnly && this.table.modules.get(file)?.hasEffects) this.#loads.push(file);
  }

  /** @param isListed false for files that the config leaves out. */
  finish(isListed: (path: string) => boolean): Links {
    const keeps = (file: string): boolean => file !== this.path && isListed(file);
    const kept = <T extends { file: string }>(items: T[]): T[] =>
      items.every(({ file }) => keeps(file)) ? items : items.filter(({ file }) => keeps(file));
    const imports = tidy(kept(this.#imports), byFile, mergeImports);
    for (const each of imports) each.names = unique(each.names);
    return {
      imports,
      uses: tidy(kept(this.#uses), byName, mergeUses),
      passages: tidy(kept([...this.#passages.values()]), byFile),
      forwards: tidy(kept(this.#forwards), byName, mergeUses),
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
    const origins = this.alternatives.originsOf(file, name);
    if (!origins) return this.#use(this.table.expect(file, name), name, members, asType, opened);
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
    return this.table.mayExport(file, name) || !!this.alternatives.originsOf(file, name);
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
      const suspects = origin.isMissing ? this.table.starred(origin.file) : [origin.file];
      for (const file of suspects) this.addPassage(file, typeOnly);
      if (origin.outside !== undefined) this.#useSources(origin.file, typeOnly);
      return !typeOnly;
    }
    if (origin.symbol === '*' && this.table.hasNames(origin.file)) {
      return this.#useNamespace(origin.file, members, typeOnly, opened ?? new Set());
    }
    this.#uses.push({ file: origin.file, symbol: origin.symbol, name, typeOnly });
    return !typeOnly;
  }

  /** A barrel may pass generated code on, which is in no file of the graph. */
  #useSources(barrel: string, typeOnly: boolean): void {
    if (this.generated.sources.size === 0) return;
    for (const holder of this.table.starred(barrel))
      for (const target of this.table.modules.get(holder)?.targets ?? [])
        for (const file of this.generated.behind(target, holder))
          this.#uses.push({ file, symbol: '*', name: '*', typeOnly });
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
        this.#use(this.table.expect(file, name), name, undefined, typeOnly, opened);
    }
    const names = this.#held(file, members) ?? this.alternatives.names(file);
    const first = this.#uses.length;
    const needed = names.map((name) => this.#useName(file, name, undefined, typeOnly, opened));
    if (!members) for (const use of this.#uses.slice(first)) use.isPossible = true;
    const runs = needed.includes(true) || (!typeOnly && names.length !== (members ?? names).length);
    this.addPassage(file, !runs);
    return runs;
  }
}

function byFile(a: { file: string }, b: { file: string }): number {
  return compareText(a.file, b.file);
}

function byName(a: Use, b: Use): number {
  return byFile(a, b) || compareText(a.symbol, b.symbol) || compareText(a.name, b.name);
}

function mergeUses(a: Use, b: Use): Use {
  const { isPossible, ...stronger } = a.typeOnly ? b : a;
  return isPossible && a.isPossible && b.isPossible ? { ...stronger, isPossible } : stronger;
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
