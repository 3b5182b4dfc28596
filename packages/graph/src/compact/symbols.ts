/** A number for each way in which a declaration is used: its file, its name there, and the name that was asked for. */

import { at, compareText } from '@ctxgraph/workspace';

export interface Symbols {
  /** In order of file, then of symbol, then of name. */
  files: Int32Array;
  /** For each file where its symbols start, and then where the last one's end. */
  starts: Int32Array;
  /** For each the symbol, and then the name. */
  texts: () => string[];
}

export class SymbolNumbers {
  readonly #byFile: (Map<string, number> | undefined)[];
  readonly #files: number[] = [];
  readonly #texts: string[] = [];

  constructor(fileCount: number) {
    this.#byFile = new Array<undefined>(fileCount).fill(undefined);
  }

  numberOf(file: number, symbol: string, name: string): number {
    const known = (this.#byFile[file] ??= new Map<string, number>());
    const key = symbol === name ? symbol : `${symbol}\0${name}`;
    let number = known.get(key);
    if (number === undefined) {
      number = this.#files.push(file) - 1;
      known.set(key, number);
      this.#texts.push(symbol, name);
    }
    return number;
  }

  isUsed(file: number): boolean {
    return this.#byFile[file] !== undefined;
  }

  fileOf(number: number): number | undefined {
    return this.#files[number];
  }

  /** Numbers them anew, so that sorting numbers sorts uses. `places` has the new one for each old. */
  sorted(): { symbols: Symbols; places: Int32Array } {
    const old = this.#texts;
    const texts: string[] = [];
    const [files, places] = [new Int32Array(old.length / 2), new Int32Array(old.length / 2)];
    const starts = new Int32Array(this.#byFile.length + 1);
    const compare = (a: number, b: number): number =>
      compareText(at(old, 2 * a), at(old, 2 * b)) ||
      compareText(at(old, 2 * a + 1), at(old, 2 * b + 1));
    this.#byFile.forEach((known, file) => {
      if (known)
        [...known.values()].sort(compare).forEach((number) => {
          places[number] = texts.length / 2;
          files[texts.length / 2] = file;
          texts.push(at(old, 2 * number), at(old, 2 * number + 1));
        });
      starts[file + 1] = texts.length / 2;
    });
    return { symbols: { files, starts, texts: () => texts }, places };
  }
}
