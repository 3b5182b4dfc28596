/** Follows a name through re-exports whose specifier means several files, one for each condition or platform. */

import { isDeclarationFile } from '@ctxgraph/model';
import { append, closure, memo, NOTHING } from '@ctxgraph/workspace';
import type { ResolvedModule } from '../resolve/resolve-all';
import { barrelsOf, type ExportTable, type Origin } from './export-table';

/** A name that is asked of a file, and how the question got there. */
interface Step {
  file: string;
  name: string;
  via: Origin['via'];
  typeOnly: boolean;
}

export class Alternatives {
  /** The barrels that have such a re-export, and the barrels that lead to them. */
  readonly #forking: Set<string>;
  readonly #origins = new Map<string, Origin[]>();

  constructor(private readonly table: ExportTable) {
    const forks: string[] = [];
    const barrels = new Map<string, string[]>();
    table.modules.forEach((module, path) => {
      const note = (index: number): void => {
        const files = filesOf(module, index);
        if (files.length > 1) forks.push(path);
        for (const file of files) append(barrels, file, path);
      };
      module.stars.forEach(note);
      module.reexports.forEach(({ from }) => {
        note(from);
      });
    });
    this.#forking = closure(forks, (file) => barrels.get(file) ?? NOTHING);
  }

  /** Every declaration that a name may mean. `undefined` where the export table's one answer is all. */
  originsOf(file: string, name: string): Origin[] | undefined {
    if (name === '*' || !this.#forking.has(file)) return undefined;
    const origins = memo(this.#origins, `${file}\0${name}`, () => this.#search(file, name));
    return origins.length === 0 ? undefined : origins;
  }

  /** The names that a module exports under any condition. */
  names(file: string): string[] {
    if (!this.#forking.has(file)) return this.table.names(file);
    const behind = [...closure([file], (path) => this.#starred(path))]
      .flatMap((path) => this.table.names(path))
      .filter((name) => name !== 'default');
    return [...new Set([...this.table.names(file), ...behind])];
  }

  #starred(file: string): string[] {
    const module = this.table.modules.get(file);
    return module && this.#forking.has(file)
      ? module.stars.flatMap((index) => filesOf(module, index))
      : NOTHING;
  }

  #search(entry: string, asked: string): Origin[] {
    const usual = this.table.expect(entry, asked);
    const origins = usual.isMissing ? [] : [usual];
    const seen = new Set<string>();
    const stack: Step[] = [{ file: entry, name: asked, via: NOTHING, typeOnly: false }];
    for (let step = stack.pop(); step; step = stack.pop()) {
      const { file, name, via, typeOnly } = step;
      const key = `${file}\0${name}\0${typeOnly}`;
      if (seen.has(key)) continue;
      seen.add(key);
      const further = name !== '*' && this.#forking.has(file) ? this.#stepsFrom(step) : undefined;
      if (further) stack.push(...further);
      else if (this.table.mayExport(file, name)) {
        const origin = this.table.expect(file, name);
        if (!origin.isMissing)
          origins.push({
            ...origin,
            via: [via, ...barrelsOf(origin)],
            typeOnly: typeOnly || origin.typeOnly,
          });
      }
    }
    return origins;
  }

  /** `undefined` if the file passes the question on to no other file. */
  #stepsFrom({ file, name, via, typeOnly }: Step): Step[] | undefined {
    const module = this.table.modules.get(file);
    if (!module || module.declarations.some((each) => each.name === name)) return undefined;
    const through = (index: number, imported: string, isType = false): Step[] =>
      filesOf(module, index).map((target) => ({
        file: target,
        name: imported,
        via: [via, file],
        typeOnly: typeOnly || isType || isDeclarationFile(target),
      }));
    const named = module.reexports.find((each) => each.name === name);
    if (named) {
      const steps = through(named.from, named.imported, named.typeOnly);
      return steps.length === 0 ? undefined : steps;
    }
    if (name === 'default') return undefined;
    return module.stars
      .flatMap((index) => through(index, name, module.imports[index]?.typeOnly))
      .filter((step) => this.#forking.has(step.file) || this.table.find(step.file, name));
  }
}

/** The files that one import of a module may load. */
export function filesOf({ targets }: ResolvedModule, index: number): string[] {
  const target = targets[index];
  return target?.kind === 'file' ? [target.path, ...target.variants] : NOTHING;
}
