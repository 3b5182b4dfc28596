/** Follows exported names through barrels, renames and `export *` to their declarations. */

import type { Export } from '../model';
import { isCode } from '../parse/endings';
import type { Declaration, Reexport } from '../parse/module';
import type { ResolvedModule } from '../resolve/resolve-all';

export interface Origin extends Omit<Export, 'name'> {
  /** Whether it is a type, or passed an `export type` on the way. */
  typeOnly: boolean;
  isMissing?: boolean;
}

/** The statement that gives a module a name, in the module itself or behind its `export *`. */
interface Holder {
  file: string;
  statement: Declaration | Reexport;
  via: string[];
  typeOnly: boolean;
  /** `null` while it is being followed: re-exports can form a circle, which declares nothing. */
  origin: Origin | null | undefined;
}

interface Surface {
  holders: Map<string, Holder>;
  /** The specifiers of `export *` that lead out of the graph. */
  opaque: string[];
  /** The module and those behind its `export *`. */
  visited: Set<string>;
}

export class ExportTable {
  readonly #surfaces = new Map<string, Surface>();

  constructor(readonly modules: Map<string, ResolvedModule>) {}

  names(file: string): string[] {
    return [...this.#surface(file).holders.keys()];
  }

  starred(file: string): string[] {
    return [...this.#surface(file).visited];
  }

  exportsOf(file: string): Export[] {
    return this.names(file)
      .sort()
      .map((name) => ({ name, ...this.expect(file, name) }))
      .filter(({ isMissing }) => !isMissing);
  }

  opaque(file: string): string[] {
    return this.#surface(file).opaque;
  }

  /** `undefined` if the file has no such export, as far as we can see. */
  find(file: string, name: string): Origin | undefined {
    const holder = this.#surface(file).holders.get(name);
    if (!holder) return undefined;
    if (holder.origin === undefined) {
      holder.origin = null;
      const origin = this.#follow(holder.file, holder.statement);
      origin.typeOnly ||= holder.typeOnly;
      if (holder.via.length > 0) origin.via = holder.via.concat(origin.via);
      holder.origin = origin;
    }
    return holder.origin ?? undefined;
  }

  /** Like {@link find}, for a name that an importer expects: there is always an answer. */
  expect(file: string, name: string): Origin {
    const origin = name === '*' ? undefined : this.find(file, name);
    if (origin) return origin;

    const unknown: Origin = {
      file,
      symbol: name,
      kind: 'value',
      doc: undefined,
      via: [],
      typeOnly: false,
    };
    const module = this.modules.get(file);
    const isCommonJs = module?.commonJs === true;
    if (name === '*' || (name === 'default' && isCommonJs)) {
      return { ...unknown, symbol: '*', kind: 'namespace' };
    }
    // With `module.exports = thing`, every other name is a property of that thing.
    const whole = isCommonJs ? this.find(file, 'default') : undefined;
    if (whole && whole.symbol !== '*') return whole;
    const [outside] = name === 'default' ? [] : this.opaque(file);
    if (outside !== undefined) return { ...unknown, outside };
    // An ES module that was read in full has no such export: the import is broken.
    const isKnown =
      !isCommonJs &&
      module !== undefined &&
      !module.problem &&
      isCode(file) &&
      (this.names(file).length > 0 || /\.[cm]?tsx?$/.test(file));
    return isKnown ? { ...unknown, isMissing: true } : unknown;
  }

  /** @returns a new object. */
  #follow(file: string, statement: Declaration | Reexport): Origin {
    const { name: symbol, doc } = statement;
    if (!('from' in statement)) {
      const { kind } = statement;
      return { file, symbol, kind, doc, via: [], typeOnly: kind === 'type' };
    }
    const module = this.modules.get(file);
    const target = module?.targets[statement.from];
    if (target?.kind !== 'file') {
      const { typeOnly } = statement;
      const outside = module?.imports[statement.from]?.specifier ?? '';
      return { file, symbol, kind: typeOnly ? 'type' : 'value', doc, via: [], typeOnly, outside };
    }
    // Requiring a module that is one function gives that function, not a namespace.
    const isOneThing =
      statement.imported === '*' &&
      module?.commonJs &&
      this.names(target.path).join() === 'default';
    const origin = this.expect(target.path, isOneThing ? 'default' : statement.imported);
    return {
      ...origin,
      doc: doc ? { ...origin.doc, ...doc } : origin.doc,
      via: [file].concat(origin.via),
      typeOnly: statement.typeOnly || origin.typeOnly,
    };
  }

  #surface(entry: string): Surface {
    const known = this.#surfaces.get(entry);
    if (known) return known;
    const surface: Surface = { holders: new Map(), opaque: [], visited: new Set() };
    this.#surfaces.set(entry, surface);
    const { holders, visited } = surface;
    // Depth first, a module's own names before its stars: a nearer name hides a farther one.
    const stack = [{ file: entry, via: [] as string[], typeOnly: false }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const { file, via, typeOnly } = next;
      const module = this.modules.get(file);
      if (!module || visited.has(file)) continue;
      visited.add(file);
      const hold = (statement: Holder['statement']): void => {
        const { name } = statement;
        if (holders.has(name) || (name === 'default' && file !== entry)) return;
        holders.set(name, { file, statement, via, typeOnly, origin: undefined });
      };
      module.declarations.forEach(hold);
      module.reexports.forEach(hold);
      for (const index of module.stars.toReversed()) {
        const [star, target] = [module.imports[index], module.targets[index]];
        if (target?.kind === 'file') {
          const isType = typeOnly || star?.typeOnly === true;
          stack.push({ file: target.path, via: [...via, file], typeOnly: isType });
        } else if (star) surface.opaque.unshift(star.specifier);
      }
    }
    return surface;
  }
}
