/** An evaluated config, which notes each setting that was asked for and could not be read. */

import { asStrings } from '@ctxgraph/workspace';
import { isPlain, memberOf, REST, Unknown, unwrapped } from './values';

export type Pattern = string | RegExp;

export class Settings {
  /**
   * @param unread grows by the keys whose values are not known in full.
   * @param made for a whole config: what each call of a stand-in gave while it was read.
   */
  constructor(
    readonly value: unknown,
    readonly unread: Map<string, Unknown> = new Map(),
    readonly made: unknown[] = [],
  ) {}

  /** The settings under a key. */
  in(key: string): Settings {
    return this.of(memberOf(this.value, key));
  }

  /** Other settings, whose doubts count as these. */
  of(value: unknown): Settings {
    return new Settings(unwrapped(value), this.unread);
  }

  /** One value or a list, as a list without what is unknown. `undefined` if it says nothing. */
  list(key: string): unknown[] | undefined {
    const value = memberOf(this.value, key);
    const items = [value].flat(3).map((item) => (item instanceof Unknown ? unwrapped(item) : item));
    for (const item of items) if (item instanceof Unknown) this.unread.set(key, item);
    const known = items.filter((item) => !(item instanceof Unknown));
    return value === undefined || value === null || (known.length === 0 && items.length > 0)
      ? undefined
      : known;
  }

  strings(key: string): string[] | undefined {
    return this.list(key)?.filter((item) => typeof item === 'string');
  }

  /** Like {@link strings}, with a guess at each path that an unknown function puts together. */
  paths(key: string): string[] {
    const calls = [memberOf(this.value, key)]
      .flat()
      .flatMap((item) => (item instanceof Unknown ? [asStrings(item.source().args)] : []));
    return [
      ...(this.strings(key) ?? []),
      ...calls.filter((parts) => parts.length > 0).map((parts) => parts.join('/')),
    ];
  }

  string(key: string): string | undefined {
    return this.strings(key)?.[0];
  }

  patterns(key: string): Pattern[] | undefined {
    return this.list(key)?.filter((item) => typeof item === 'string' || item instanceof RegExp);
  }

  /** The known entries of an object. */
  entries(key: string): [string, unknown][] {
    return (this.list(key) ?? [])
      .filter(isPlain)
      .flatMap(Object.entries)
      .filter(([name]) => name !== REST);
  }

  /** The arguments of each call, at any depth under a key, of something that a package exports. */
  callsTo(from: RegExp, key = 'plugins'): Settings[] {
    return [memberOf(this.value, key)].flat(4).flatMap((item) => {
      const source = item instanceof Unknown ? item.source() : {};
      return source.from !== undefined && source.args && from.test(source.from)
        ? this.of(source.args[0] ?? {})
        : [];
    });
  }
}
