/**
 * Takes back the edits of `ctx init`, and no others. An entry goes only if it is exactly what
 * `init` writes, and its content, the record or git's history shows that `init` wrote it.
 */

import { isDeepStrictEqual } from 'node:util';
import { capped } from '@ctxgraph/documents';
import { asArray, asStrings, printable } from '@ctxgraph/workspace';
import { BLANK, type Edits } from './edits';
import { History } from './history';
import { isEmptyHolder, removeValue, setValue, type JsonPath } from './json-edit';
import { keepFormatted } from './keep-formatted';
import { formerValue, sameMeaning } from './meaning';
import { InitRecord, type Place } from './record';
import { isOurNegation, isSigned, namesOurInternals, runsCtx } from './signs';

const WHY_LEFT = {
  edited: 'Left, since you edited or wrote them',
  unproved: 'Left, since nothing shows whether you or an earlier ctx wrote them',
  needed: 'Left, since settings of yours still need it',
};

export class Undoing {
  readonly #record: InitRecord;
  readonly #history: History;
  readonly #left = new Map<string, keyof typeof WHY_LEFT>();

  constructor(readonly edits: Edits) {
    this.#record = new InitRecord(edits);
    this.#history = new History(edits);
  }

  /** Names something that stays. */
  leave(why: keyof typeof WHY_LEFT, path: string, keys: JsonPath = []): void {
    this.#left.set(printable(keys.length > 0 ? `${path} (${keys.join('.')})` : path), why);
  }

  /**
   * Whether `ctx init` wrote an entry that has one of our forms.
   * @param isIn whether a former text of the file has the entry.
   */
  owns(place: Place, value: unknown, isIn: (text: string | undefined) => boolean): boolean {
    const [path, ...keys] = place;
    if (this.#record.wasAdded(place) || namesOurInternals(value)) return true;
    const { isIncomplete } = this.#record;
    if (isSigned(value) || (isIncomplete && runsCtx(keys, value)))
      return !this.#history.heldBefore(path, isIn);
    if (!isIncomplete) return false;
    if (this.#history.cameWithWiring(path, isIn)) return true;
    if (!this.#history.heldBefore(path, isIn)) this.leave('unproved', path, keys.map(String));
    return false;
  }

  /**
   * Removes a value of ours, or puts back the one that it replaced.
   * @param forms the values that `ctx init` writes there.
   * @param withHolders whether the lists and objects that this empties go too.
   */
  drop(path: string, keys: JsonPath, forms: unknown[], withHolders = true): void {
    const value = this.edits.value(path, keys);
    if (value === undefined) return;
    const place: Place = [path, ...keys];
    const found = this.#record.found(place);
    const isIn = (text: string | undefined): boolean => formerValue(path, text, keys) !== undefined;
    if (
      !forms.some((form) => isDeepStrictEqual(form, value)) ||
      this.edits.hasComments(path, keys)
    ) {
      if (this.#record.wasAdded(place) || namesOurInternals(value))
        this.leave('edited', path, keys);
    } else if (found !== undefined) this.edits.change(path, (text) => setValue(text, keys, found));
    else if (this.owns(place, value, isIn)) this.#remove(path, keys, withHolders);
  }

  /** @param hasOurForm whether an item is exactly one that `ctx init` writes there. */
  dropItems(path: string, keys: JsonPath, hasOurForm: (item: unknown) => boolean): void {
    const items = [...asArray(this.edits.value(path, keys)).entries()];
    for (const [index, item] of items.reverse()) {
      const isIn = (text: string | undefined): boolean =>
        asArray(formerValue(path, text, keys)).some((other) => isDeepStrictEqual(other, item));
      if (!hasOurForm(item) || this.edits.hasComments(path, [...keys, index])) {
        if (namesOurInternals(item)) this.leave('edited', path, keys);
      } else if (this.owns([path, ...keys, item], item, isIn))
        this.#remove(path, [...keys, index], true);
    }
  }

  dropNegations(path: string, keys: JsonPath): void {
    this.dropItems(path, keys, isOurNegation);
  }

  /** For a setting that takes a name or a list, where `usual` applies while it is absent. */
  dropName(path: string, keys: JsonPath, usual: string, added: string): void {
    const place: Place = [path, ...keys];
    const value = this.edits.value(path, keys);
    const found = this.#record.found(place);
    const isIn = (text: string | undefined): boolean =>
      asStrings(formerValue(path, text, keys)).includes(added);
    const origin = this.#record.isIncomplete && this.#history.cameWithWiring(path, isIn);
    const former = found ?? (origin ? formerValue(path, origin.former, keys) : undefined);
    const isWhole = origin || found !== undefined || this.#record.wasAdded(place);
    if (!isWhole || Array.isArray(former)) this.dropItems(path, keys, (item) => item === added);
    else if (
      !isDeepStrictEqual(value, [...asStrings(former ?? usual), added]) ||
      this.edits.hasComments(path, keys)
    ) {
      if (asStrings(value).includes(added)) this.leave('edited', path, keys);
    } else if (former === undefined) this.#remove(path, keys, true);
    else this.edits.change(path, (text) => setValue(text, keys, former));
  }

  /** Removes a file that is ours and unedited. If it was blank before, it is so again. */
  dropFile(path: string): void {
    const found = this.#record.found([path]);
    if (typeof found === 'string') this.edits.change(path, () => found);
    else this.edits.remove(path);
  }

  editText(path: string, edit: (text: string) => string): void {
    if (edit(this.edits.text(path)) !== this.edits.text(path)) this.edits.change(path, edit);
  }

  /** Gives each file its former bytes if it now says the same, and removes those that we made. */
  async finish(): Promise<void> {
    const restored: [string, string][] = [];
    for (const { path } of this.edits.results().filter(({ status }) => status === 'changed')) {
      const text = this.edits.text(path);
      const isSame = await sameMeaning(path, text);
      const found = this.#record.found([path]);
      const former =
        typeof found === 'string' && BLANK.test(text)
          ? found
          : this.#history.formerText(path, isSame);
      if (former !== undefined) restored.push([path, former]);
      else if (BLANK.test(text) && this.#mayHaveMade(path)) this.edits.remove(path);
    }
    await keepFormatted(this.edits);
    for (const [path, former] of restored) this.edits.change(path, () => former);
    for (const [why, words] of Object.entries(WHY_LEFT)) {
      const names = [...this.#left].filter(([, each]) => each === why).map(([name]) => name);
      if (names.length > 0) this.edits.notes.push(`${words}: ${capped(names, 12)}.`);
    }
  }

  #mayHaveMade(path: string): boolean {
    const isNeverMade = /(^|\/)((nx|package|project|turbo)\.jsonc?|.*\.ya?ml)$/.test(path);
    return !isNeverMade && !this.edits.isLinked(path);
  }

  #remove(path: string, keys: JsonPath, withHolders: boolean): void {
    this.edits.change(path, (text) => removeValue(text, keys));
    const holder = keys.slice(0, -1);
    if (!withHolders || holder.length === 0 || !isEmptyHolder(this.edits.value(path, holder)))
      return;
    const isTheirs =
      this.#record.found([path, ...holder]) !== undefined ||
      this.edits.hasComments(path, holder) ||
      (this.#record.isIncomplete &&
        this.#history.formerText(path, (text) => isEmptyHolder(formerValue(path, text, holder))) !==
          undefined);
    if (!isTheirs) this.#remove(path, holder, true);
  }
}
