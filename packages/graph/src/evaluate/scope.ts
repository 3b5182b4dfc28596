import { Unknown } from '@ctxgraph/model';

/** The names of one function or block. */
export class Scope {
  /** Imports are thunks, so that a file is read only if something of it is needed. */
  readonly #names = new Map<string, () => unknown>();

  constructor(private readonly parent?: Scope) {}

  declare(name: string, value: unknown): void {
    this.#names.set(name, () => value);
  }

  declareLazily(name: string, make: () => unknown): void {
    this.#names.set(name, make);
  }

  set(name: string, value: unknown): void {
    if (this.#names.has(name) || !this.parent) this.declare(name, value);
    else this.parent.set(name, value);
  }

  get(name: string): unknown {
    const make = this.#names.get(name);
    if (make) return make();
    return this.parent ? this.parent.get(name) : new Unknown({ name });
  }
}
