/**
 * Takes back the edits of `ctx init`. They need no record: most are known by their content, and
 * for the rest, such as a default that was spelled out, git shows what was there before.
 */

import { isDeepStrictEqual } from 'node:util';
import {
  asArray,
  asStrings,
  decodeText,
  git,
  loadYaml,
  memo,
  parseJsonObject,
  tryGit,
} from '@ctxgraph/workspace';
import type { Edits } from './edits';
import { commentsIn, removeValue, valueAt, type JsonPath } from './json-edit';
import { keepFormatted } from './keep-formatted';
import { isOurFile } from './wire-publishing';

const WIRED = /ctx(graph)?\/plugin|#agents-md"|"agents-md": *(\{|"ctx )/;
const SETTINGS = ['nx.json', 'turbo.json', 'turbo.jsonc', 'package.json'];

export class Undoing {
  /** The last commit without our wiring; `undefined` where history does not go back so far. */
  readonly #commit: string | undefined;
  readonly #former = new Map<string, string | undefined>();

  constructor(readonly edits: Edits) {
    const log = ['log', '--first-parent', '--format=%H^', '-Gagents-md|/plugin', '--', ...SETTINGS];
    this.#commit = ['HEAD', ...(tryGit(edits.root, ...log)?.split('\n') ?? [])].find(
      (commit) =>
        tryGit(edits.root, 'rev-parse', '--verify', commit) !== undefined &&
        SETTINGS.every((path) => !WIRED.test(this.#at(commit, path) ?? '')),
    );
  }

  /** Removes a value, and the lists and objects that were made to hold it. */
  drop(path: string, keys: JsonPath, withHolders = true): void {
    if (keys.length === 0 || this.edits.value(path, keys) === undefined) return;
    this.edits.change(path, (text) => removeValue(text, keys));
    const parent = keys.slice(0, -1);
    if (withHolders && Object.keys(this.edits.value(path, parent) ?? {}).length === 0)
      this.dropAdded(path, parent);
  }

  /** The same, for a value that a person could have written as well. */
  dropAdded(path: string, keys: JsonPath, withHolders = true): void {
    const former = this.#formerText(path);
    const isNewer = former === undefined && this.#commit !== undefined && keys.at(-1) === 'inputs';
    if (
      !isNewer &&
      (former === undefined || valueAt(parseJsonObject(path, former), keys) === undefined)
    )
      this.drop(path, keys, withHolders);
  }

  dropItems(path: string, keys: JsonPath, isOurs: (item: unknown) => boolean): void {
    const indexes = asArray(this.edits.value(path, keys)).flatMap((item, index) =>
      isOurs(item) ? index : [],
    );
    for (const index of indexes.reverse()) this.drop(path, [...keys, index]);
  }

  /** Drops the negations of documents that a list did not have before. */
  dropNegations(path: string, keys: JsonPath): void {
    const former = valueAt(parseJsonObject(path, this.#formerText(path) ?? '{}'), keys);
    this.dropItems(
      path,
      keys,
      (item) =>
        typeof item === 'string' &&
        item.startsWith('!') &&
        (/\{(AGENTS,)?INDEX,[\w.,]+\}\.md$/.test(item) || isOurFile(item)) &&
        !asArray(former).includes(item),
    );
  }

  /** For a setting that was one name, or absent, and became a list with ours added. */
  restoreName(path: string, keys: JsonPath, usual: string, added: string): void {
    const former = valueAt(parseJsonObject(path, this.#formerText(path) ?? '{}'), keys);
    const expected = [...asStrings(former ?? usual), added];
    if (!isDeepStrictEqual(this.edits.value(path, keys), expected)) return;
    if (former === undefined) this.drop(path, keys);
    else this.edits.set(path, keys, former);
  }

  editText(path: string, edit: (text: string) => string): void {
    if (edit(this.edits.text(path)) !== this.edits.text(path)) this.edits.change(path, edit);
  }

  /** Gives each file its former bytes if it now says the same, and removes those that we made. */
  async finish(): Promise<void> {
    const { parseYaml } = await loadYaml();
    const meaning = (path: string, text: string): unknown => {
      if (/\.jsonc?$/.test(path)) return [parseJsonObject(path, text), commentsIn(text)];
      return /\.ya?ml$/.test(path)
        ? [parseYaml(path, text).value, text.match(/#.*/g)]
        : text.trimEnd();
    };
    const restored: [string, string][] = [];
    for (const { path } of this.edits.results()) {
      const [text, former] = [this.edits.text(path), this.#formerText(path)];
      if (
        former === undefined &&
        /^(#!\/bin\/sh|\{\s*\})?\s*$/.test(text) &&
        !SETTINGS.includes(path)
      )
        this.edits.remove(path);
      else if (
        former !== undefined &&
        isDeepStrictEqual(meaning(path, text), meaning(path, former))
      )
        restored.push([path, former]);
    }
    await keepFormatted(this.edits);
    for (const [path, former] of restored) this.edits.change(path, () => former);
  }

  #formerText(path: string): string | undefined {
    return memo(this.#former, path, () =>
      this.#commit === undefined ? undefined : this.#at(this.#commit, path),
    );
  }

  #at(commit: string, path: string): string | undefined {
    const { root } = this.edits;
    const object = `${commit}:./${path}`;
    return tryGit(root, 'cat-file', '-e', object) === undefined
      ? undefined
      : decodeText(git(root, 'cat-file', '--filters', object));
  }
}
