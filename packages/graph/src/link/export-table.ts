/** Follows exported names through barrels, renames and `export *` to their declarations. */

import { isCode, type Declaration, type Export, type Reexport } from '@ctxgraph/model';
import { closure, InputError, NOTHING } from '@ctxgraph/workspace';
import type { ResolvedModule } from '../resolve/resolve-all';

/** Barrels, nested so that the steps of a chain share their part of it. */
type Via = string | Via[];

/** `docs/performance.md` states it. Each file of such a chain has all the names behind it, so the cost is a square. */
const MAX_STARS = 2000;

export interface Origin extends Omit<Export, 'name'> {
  via: Via;
  /** Whether it is a type, or passed an `export type` on the way. */
  typeOnly: boolean;
  isMissing?: boolean;
}

/** The statement that gives a module a name, in the module itself or behind its `export *`. */
interface Holder {
  file: string;
  statement: Declaration | Reexport;
  via: Via;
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
      .flatMap((name) => {
        const { file: home, symbol, kind, doc, outside, isMissing } = this.expect(file, name);
        return isMissing
          ? []
          : { name, file: home, symbol, kind, doc, ...(outside !== undefined && { outside }) };
      });
  }

  barrelsBehind(file: string): string[] {
    const ways = this.names(file)
      .map((name) => this.expect(file, name))
      .filter(({ isMissing }) => !isMissing)
      .map(({ via }) => via);
    return [...closure<Via>(ways, (via) => (typeof via === 'string' ? NOTHING : via))].filter(
      (via) => typeof via === 'string',
    );
  }

  /** Whether `export *` of a file may pass on more than types. */
  hasValues(file: string): boolean {
    if (this.modules.get(file)?.declarations.some(({ kind }) => kind !== 'type')) return true;
    const { holders, opaque } = this.#surface(file);
    return (
      holders.size === 0 ||
      opaque.length > 0 ||
      [...holders].some(([name, { statement, typeOnly }]) =>
        'from' in statement
          ? this.find(file, name)?.typeOnly === false
          : !typeOnly && statement.kind !== 'type',
      )
    );
  }

  hasNames(file: string): boolean {
    return this.#surface(file).holders.size > 0;
  }

  /** Whether a file has a name, or may have it: a CommonJS module can have names that we cannot see. */
  mayExport(file: string, name: string): boolean {
    return (
      name === '*' ||
      this.#surface(file).holders.has(name) ||
      this.modules.get(file)?.commonJs === true
    );
  }

  opaque(file: string): string[] {
    return this.#surface(file).opaque;
  }

  /** `undefined` if the file has no such export, as far as we can see. */
  find(file: string, name: string): Origin | undefined {
    const holder = this.#surface(file).holders.get(name);
    if (!holder) return undefined;
    // From the far end, so that a long chain needs no deep stack.
    const chain: Holder[] = [];
    for (
      let next: Holder | undefined = holder;
      next && next.origin === undefined;
      next = this.#behind(next)
    ) {
      next.origin = null;
      chain.push(next);
    }
    for (let last = chain.pop(); last; last = chain.pop()) {
      const origin = this.#follow(last.file, last.statement);
      origin.typeOnly ||= last.typeOnly;
      if (last.via !== NOTHING) origin.via = [last.via, origin.via];
      last.origin = origin;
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
      via: NOTHING,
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
      (this.hasNames(file) || /\.[cm]?tsx?$/.test(file));
    return isKnown ? { ...unknown, isMissing: true } : unknown;
  }

  #behind({ file, statement }: Holder): Holder | undefined {
    if (!('from' in statement)) return undefined;
    const target = this.modules.get(file)?.targets[statement.from];
    return target?.kind === 'file'
      ? this.#surface(target.path).holders.get(statement.imported)
      : undefined;
  }

  /** @returns a new object. */
  #follow(file: string, statement: Declaration | Reexport): Origin {
    const { name: symbol, doc } = statement;
    if (!('from' in statement)) {
      const { kind } = statement;
      return { file, symbol, kind, doc, via: NOTHING, typeOnly: kind === 'type' };
    }
    const module = this.modules.get(file);
    const target = module?.targets[statement.from];
    if (target?.kind !== 'file') {
      const { typeOnly } = statement;
      const outside = module?.imports[statement.from]?.specifier ?? '';
      return {
        file,
        symbol,
        kind: typeOnly ? 'type' : 'value',
        doc,
        via: NOTHING,
        typeOnly,
        outside,
      };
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
      via: origin.via === NOTHING ? file : [file, origin.via],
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
    const stack = [{ file: entry, via: NOTHING as Via, depth: 0, typeOnly: false }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const { file, via, depth, typeOnly } = next;
      const module = this.modules.get(file);
      if (!module || visited.has(file)) continue;
      if (depth > MAX_STARS)
        throw new InputError(
          `${entry} starts a chain of more than ${MAX_STARS} files that "export *" from each other. Shorten it, or list it under exclude.files.`,
        );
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
          stack.push({
            file: target.path,
            via: via === NOTHING ? file : [via, file],
            depth: depth + 1,
            typeOnly: isType,
          });
        } else if (star) surface.opaque.unshift(star.specifier);
      }
    }
    return surface;
  }
}

/** The barrels between a module and the declaration of one of its names. */
export function barrelsOf({ via }: Origin): string[] {
  if (via === NOTHING) return NOTHING;
  const [barrels, stack] = [[] as string[], [via]];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    if (typeof next === 'string') barrels.push(next);
    else stack.push(...next);
  }
  return barrels;
}
