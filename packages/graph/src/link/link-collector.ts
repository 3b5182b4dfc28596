import { closure, compareText, memo } from '../collections';
import type { FileImport, Links, Use } from '../model';
import type { ImportedName } from '../parse/module';
import type { ExportTable, Origin } from './export-table';

const TIMINGS: FileImport['timing'][] = ['eager', 'lazy', 'types'];

/** Gathers what one file takes from others, merging what is said twice. */
export class LinkCollector {
  readonly externals = new Set<string>();
  readonly aims: Links['aims'] = [];
  readonly #imports = new Map<string, FileImport>();
  readonly #uses = new Map<string, Use>();
  readonly #forwards: Use[] = [];
  readonly #passages = new Map<string, boolean>();
  readonly #missing = new Set<string>();
  readonly #loads = new Set<string>();

  constructor(
    private readonly path: string,
    private readonly table: ExportTable,
  ) {}

  addImport(file: string, names: string[], timing: FileImport['timing'], specifier?: string): void {
    const known = memo(this.#imports, file, () => ({ file, specifiers: [], names: [], timing }));
    if (specifier !== undefined && !known.specifiers.includes(specifier))
      known.specifiers.push(specifier);
    known.names.push(...names);
    if (TIMINGS.indexOf(timing) < TIMINGS.indexOf(known.timing)) known.timing = timing;
  }

  /** @returns whether anything of it is needed at run time. */
  addUse(file: string, { name, members, typeOnly = false }: ImportedName): boolean {
    return this.#use(this.table.expect(file, name), name, members, typeOnly, new Set());
  }

  /** @returns whether it is a value. */
  addForward(file: string, name: string, typeOnly: boolean): boolean {
    const origin = this.table.expect(file, name);
    const use = {
      file: origin.file,
      symbol: origin.symbol,
      name,
      typeOnly: typeOnly || origin.typeOnly,
    };
    if (origin.outside === undefined) this.#forwards.push(use);
    return !use.typeOnly;
  }

  /** Loading a module for its effects also runs all that it re-exports. */
  addLoad(file: string): void {
    const reexported = (path: string): string[] => {
      const { imports = [], targets = [] } = this.table.modules.get(path) ?? {};
      return targets.flatMap((target, index) =>
        target.kind === 'file' && imports[index]?.kind === 'reexport' && !imports[index].typeOnly
          ? target.path
          : [],
      );
    };
    for (const path of closure([file], reexported)) this.#loads.add(path);
  }

  addPassage(file: string, typeOnly: boolean): void {
    this.#passages.set(file, typeOnly && (this.#passages.get(file) ?? true));
    if (!typeOnly && this.table.modules.get(file)?.hasEffects) this.#loads.add(file);
  }

  /** @param isListed false for files that the config leaves out. */
  finish(isListed: (path: string) => boolean): Links {
    const keeps = (file: string): boolean => file !== this.path && isListed(file);
    const tidy = <T extends { file: string; symbol?: string }>(items: Iterable<T>): T[] =>
      [...items]
        .filter(({ file }) => keeps(file))
        .sort((a, b) => compareText(a.file, b.file) || compareText(a.symbol ?? '', b.symbol ?? ''));
    return {
      imports: tidy(this.#imports.values()).map((item) => ({
        ...item,
        names: [...new Set(item.names)],
      })),
      uses: tidy(this.#uses.values()),
      passages: tidy([...this.#passages].map(([file, typeOnly]) => ({ file, typeOnly }))),
      forwards: tidy(this.#forwards),
      loads: [...this.#loads].filter(keeps).sort(),
      missing: [...this.#missing].sort(),
      externals: [...this.externals].sort(),
      aims: this.aims,
    };
  }

  #use(
    origin: Origin,
    name: string,
    members: string[] | undefined,
    asType: boolean,
    opened: Set<string>,
  ): boolean {
    const typeOnly = asType || origin.typeOnly;
    for (const barrel of origin.via) this.addPassage(barrel, typeOnly);
    if (origin.isMissing) this.#missing.add(origin.symbol);
    if (origin.outside !== undefined || origin.isMissing) {
      // Any file behind the barrel's `export *` may be the one that lost the name.
      const suspects = origin.isMissing ? this.table.starred(origin.file) : [origin.file];
      for (const file of suspects) this.addPassage(file, typeOnly);
      return !typeOnly;
    }
    if (origin.symbol === '*' && this.table.names(origin.file).length > 0) {
      return this.#useNamespace(origin.file, members, typeOnly, opened);
    }
    const { file, symbol } = origin;
    const use = memo(this.#uses, `${file}\0${symbol}\0${name}`, () => ({
      file,
      symbol,
      name,
      typeOnly,
    }));
    use.typeOnly &&= typeOnly;
    return !typeOnly;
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
    // A CommonJS module may have names that we cannot see; an ES module's are all known.
    const isOpen = this.table.modules.get(file)?.commonJs === true;
    for (const name of members ?? []) {
      if (!isOpen && !this.table.find(file, name) && !(name in Object.prototype))
        this.#use(this.table.expect(file, name), name, undefined, typeOnly, opened);
    }
    const names =
      members?.filter((name) => isOpen || this.table.find(file, name)) ?? this.table.names(file);
    const needed = names.map((name) =>
      this.#use(this.table.expect(file, name), name, undefined, typeOnly, opened),
    );
    const runs = needed.includes(true) || (!typeOnly && names.length !== (members ?? names).length);
    this.addPassage(file, !runs);
    return runs;
  }
}
