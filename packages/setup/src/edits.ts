import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  asArray,
  foldersUp,
  InputError,
  leavesWorkspace,
  memo,
  parseJsonObject,
  toWorkspacePath,
  type JsonObject,
} from '@ctxgraph/workspace';
import { appendValue, setValue, valueAt, type JsonPath } from './json-edit';

export interface Edit {
  path: string;
  status: 'created' | 'changed' | 'removed' | 'already fine';
  content: string;
  mode?: number | undefined;
}

interface Draft {
  before: string | undefined;
  /** Without the byte-order mark. */
  text: string;
  /** Whether it was to be edited, and not only read. */
  isListed: boolean;
  isRemoved?: boolean;
}

/** Changes to a workspace's settings, gathered in memory. Making one twice changes nothing. */
export class Edits {
  /** What the user should know. */
  readonly notes: string[] = [];
  readonly #outside = new Map<string, number | undefined>();
  readonly #drafts = new Map<string, Draft>();

  /** @param read another source than the disk, such as an Nx `Tree`. */
  constructor(
    readonly root: string,
    private readonly read = (path: string): Buffer | null =>
      existsSync(join(root, path)) ? readFileSync(join(root, path)) : null,
  ) {}

  exists(path: string): boolean {
    const { before, text } = this.#draft(path);
    return before !== undefined || text !== '';
  }

  text(path: string): string {
    return this.#draft(path).text;
  }

  json(path: string): JsonObject {
    return this.exists(path) ? parseJsonObject(path, this.text(path)) : {};
  }

  value(path: string, keys: JsonPath): unknown {
    return valueAt(this.json(path), keys);
  }

  /** As it was before any edit. */
  original(path: string): string | undefined {
    return this.#draft(path).before?.replace(/^\ufeff/, '');
  }

  remove(path: string): void {
    Object.assign(this.#draft(path), { text: '', isListed: true, isRemoved: true });
  }

  change(path: string, edit: (text: string) => string): void {
    const draft = this.#draft(path);
    Object.assign(draft, { text: edit(draft.text), isListed: true });
  }

  set(path: string, keys: JsonPath, value: unknown): void {
    const isSet = isDeepStrictEqual(this.value(path, keys), value);
    this.change(path, (text) => (isSet ? text : setValue(text, keys, value)));
  }

  /** For a file that the caller has checked, such as a hook in git's own folder. */
  allowOutside(path: string, mode?: number): void {
    this.#outside.set(path, mode);
  }

  /** Adds to a list what it lacks. */
  include(path: string, keys: JsonPath, items: unknown[]): void {
    const value = this.value(path, keys) ?? [];
    if (!Array.isArray(value)) throw new InputError(`${path}: "${keys.join('.')}" must be a list.`);
    const present = asArray(value);
    const missing = items.filter(
      (item) => !present.some((other) => isDeepStrictEqual(other, item)),
    );
    this.change(path, (text) =>
      present.length === 0 && missing.length > 0
        ? setValue(text, keys, missing)
        : missing.reduce<string>((edited, item) => appendValue(edited, keys, item), text),
    );
  }

  /** Adds lines at the end of a text file, unless it matches the pattern already. */
  appendLines(path: string, lines: string[], present: RegExp): void {
    this.change(path, (text) => {
      const eol = text.includes('\r\n') ? '\r\n' : '\n';
      const start = text === '' || text.endsWith('\n') ? '' : eol;
      return present.test(text) ? text : text + start + lines.join(eol) + eol;
    });
  }

  results(): Edit[] {
    return [...this.#drafts]
      .filter(([, { isListed }]) => isListed)
      .map(([path, { before, text, isRemoved }]): Edit => {
        const content = (before?.startsWith('\ufeff') ? '\ufeff' : '') + text;
        if (content !== before && !this.#outside.has(path)) this.#checkInside(path);
        if (isRemoved) return { path, content, status: 'removed' };
        if (before === undefined)
          return { path, content, status: 'created', mode: this.#outside.get(path) };
        return { path, content, status: content === before ? 'already fine' : 'changed' };
      });
  }

  #draft(path: string): Draft {
    return memo(this.#drafts, path, () => {
      const bytes = this.read(path);
      if (bytes && !isUtf8(bytes))
        throw new InputError(`${path} is not saved as UTF-8. Save it so, and try again.`);
      const before = bytes?.toString();
      return { before, text: before?.replace(/^\ufeff/, '') ?? '', isListed: false };
    });
  }

  #checkInside(path: string): void {
    const absolute =
      [...foldersUp(path)].map((part) => join(this.root, part)).find(existsSync) ?? this.root;
    if (leavesWorkspace(toWorkspacePath(this.root, realpathSync(absolute)))) {
      throw new InputError(
        `${path} links to a file outside the workspace, which ctx does not edit.`,
      );
    }
  }
}
