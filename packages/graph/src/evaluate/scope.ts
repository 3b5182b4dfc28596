import { Unknown } from '@ctxgraph/model';
import type { JsonObject } from '@ctxgraph/workspace';

/** The names of one function or block. */
export class Scope {
  /** Imports are thunks, so that a file is read only if something of it is needed. */
  readonly #names = new Map<string, () => unknown>();

  /** @param outer the scope around this one; for a file, what makes its globals on first use. */
  constructor(private readonly outer: Scope | (() => JsonObject)) {}

  declare(name: string, value: unknown): void {
    this.#names.set(name, () => value);
  }

  declareLazily(name: string, make: () => unknown): void {
    this.#names.set(name, make);
  }

  set(name: string, value: unknown): void {
    if (this.outer instanceof Scope && !this.#names.has(name)) this.outer.set(name, value);
    else this.declare(name, value);
  }

  get(name: string): unknown {
    const make = this.#names.get(name);
    if (make) return make();
    if (this.outer instanceof Scope) return this.outer.get(name);
    const globals = this.outer();
    return Object.hasOwn(globals, name) ? globals[name] : new Unknown({ name });
  }
}
