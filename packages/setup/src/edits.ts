import { isUtf8 } from 'node:buffer';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  asArray,
  contentAt,
  hasCode,
  InputError,
  leavesWorkspace,
  linkAt,
  memo,
  messageOf,
  parseJsonObject,
  realPathOf,
  toWorkspacePath,
  type JsonObject,
} from '@ctxgraph/workspace';
import {
  appendValue,
  commentsAt,
  isEmptyHolder,
  setValue,
  valueAt,
  type JsonPath,
} from './json-edit';
import { unlessMalformed } from './meaning';

/** A file that holds no more than what `ctx init` starts a new one with. */
export const BLANK = /^(#!\/bin\/sh|\{\s*\})?\s*$/;

export interface Edit {
  path: string;
  /** The file to write, after symbolic links. */
  real: string;
  status: 'created' | 'changed' | 'removed' | 'already fine';
  before: string | undefined;
  content: string;
  mode?: number | undefined;
  /** What the changes to the file are for, each worded to follow "so that". */
  reasons: string[];
}

export interface JournalEntry {
  /** A file, the keys within it, and for an item of a list or a line of text, that item. */
  place: [file: string, ...keys: unknown[]];
  value: unknown;
}

interface Draft {
  /** The first path by which it was asked for. */
  path: string;
  before: string | undefined;
  /** Without the byte-order mark. */
  text: string;
  /** Whether it was to be edited, and not only read. */
  isListed: boolean;
  isRemoved?: boolean;
  /** Whether one of its paths is itself a link. */
  isLinked: boolean;
  reasons: Set<string>;
}

/** Changes to a workspace's settings, gathered in memory. Making one twice changes nothing. */
export class Edits {
  /** What the user should know. */
  readonly notes: string[] = [];
  /** The entries that the edits add, and the values, empty holders and blank files that they replace or fill. */
  readonly journal = { added: [] as JournalEntry[], replaced: [] as JournalEntry[] };
  readonly #reals = new Map<string, string>();
  readonly #outside = new Map<string, number | undefined>();
  /** By real path, since two agents' settings may be one file. */
  readonly #drafts = new Map<string, Draft>();
  #reason: string | undefined;

  /** @param read another source than the disk, such as an Nx `Tree`. */
  constructor(
    readonly root: string,
    private readonly read = (path: string): Buffer | null => contentAt(resolve(root, path)) ?? null,
  ) {}

  /**
   * Makes edits for a reason, which is told for each file that they really change.
   * @param reason worded to follow "so that". Of nested reasons, the innermost counts.
   */
  soThat(reason: string, edit: () => void): void {
    const outer = this.#reason;
    this.#reason = reason;
    try {
      edit();
    } finally {
      this.#reason = outer;
    }
  }

  /** Where a path leads after symbolic links, also those that git checked out as text files. */
  real(path: string): string {
    return memo(this.#reals, path, () => {
      try {
        return toWorkspacePath(this.root, realPathOf(resolve(this.root, path)));
      } catch (error) {
        if (!hasCode(error, 'ELOOP')) throw error;
        throw new InputError(`${path} leads into a circle of links. Mend or remove them.`);
      }
    });
  }

  /** Whether removing the file would leave a link dangling. */
  isLinked(path: string): boolean {
    return this.#draft(path).isLinked;
  }

  isChanged(path: string): boolean {
    return this.text(path) !== (this.original(path) ?? '');
  }

  hasComments(path: string, keys: JsonPath): boolean {
    return commentsAt(this.text(path), keys).length > 0;
  }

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

  /** For a file that is only looked at, and must not stop the command. */
  originalIfReadable(path: string): string | undefined {
    return unlessMalformed(() => this.original(path));
  }

  remove(path: string): void {
    Object.assign(this.#draft(path), { text: '', isListed: true, isRemoved: true });
  }

  change(path: string, edit: (text: string) => string): void {
    const draft = this.#draft(path);
    const text = edit(draft.text);
    const isBlank = draft.text === this.original(path) && BLANK.test(draft.text);
    if (isBlank && text !== draft.text)
      this.journal.replaced.push({ place: [path], value: draft.text });
    if (text !== draft.text && this.#reason !== undefined) draft.reasons.add(this.#reason);
    Object.assign(draft, { text, isListed: true });
  }

  set(path: string, keys: JsonPath, value: unknown): void {
    const present = this.value(path, keys);
    const isSet = isDeepStrictEqual(present, value);
    if (present === undefined) {
      this.#enter(path, keys.slice(0, -1));
      this.journal.added.push({ place: [path, ...keys], value });
    } else if (!isSet) this.journal.replaced.push({ place: [path, ...keys], value: present });
    this.change(path, (text) => (isSet ? text : setValue(text, keys, value)));
  }

  /** For a file that the caller has checked, such as a hook in git's own folder. */
  allowOutside(path: string, mode?: number): void {
    this.#outside.set(this.real(path), mode);
  }

  /** Adds to a list what it lacks. */
  include(path: string, keys: JsonPath, items: unknown[]): void {
    const value = this.value(path, keys) ?? [];
    if (!Array.isArray(value)) throw new InputError(`${path}: "${keys.join('.')}" must be a list.`);
    const present = asArray(value);
    const missing = items.filter(
      (item) => !present.some((other) => isDeepStrictEqual(other, item)),
    );
    if (missing.length > 0) this.#enter(path, keys, true);
    for (const item of missing)
      this.journal.added.push({ place: [path, ...keys, item], value: item });
    this.change(path, (text) =>
      present.length === 0 && missing.length > 0 && !this.hasComments(path, keys)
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
      .map(([real, { path, before, text, isRemoved, reasons }]): Edit => {
        const content = (before?.startsWith('\ufeff') ? '\ufeff' : '') + text;
        const edit = { path, real, before, content, reasons: [...reasons] };
        const isChange = isRemoved ?? content !== before;
        if (isChange && !this.#outside.has(real)) checkInside(path, real);
        if (isRemoved) return { ...edit, status: 'removed' };
        if (before === undefined)
          return { ...edit, status: 'created', mode: this.#outside.get(real) };
        return { ...edit, status: isChange ? 'changed' : 'already fine' };
      });
  }

  /** Before something is added at some keys: checks and notes the innermost holder that exists. */
  #enter(path: string, keys: JsonPath, isList = false): void {
    const json = this.json(path);
    const length = keys.findLastIndex((_, at) => valueAt(json, keys.slice(0, at + 1)) != null) + 1;
    if (length === 0) return;
    const holder = keys.slice(0, length);
    const value = valueAt(json, holder);
    const wantsList = length === keys.length ? isList : typeof keys[length] === 'number';
    if (typeof value !== 'object' || Array.isArray(value) !== wantsList)
      throw new InputError(
        `${path}: "${holder.join('.')}" must be ${wantsList ? 'a list' : 'an object'}.`,
      );
    if (isEmptyHolder(value)) this.journal.replaced.push({ place: [path, ...holder], value });
  }

  #draft(path: string): Draft {
    const real = this.real(path);
    const draft = memo(this.#drafts, real, (): Draft => {
      const bytes = this.#bytesOf(path, real);
      if (bytes && !isUtf8(bytes))
        throw new InputError(`${path} is not saved as UTF-8. Save it so, and try again.`);
      const before = bytes?.toString();
      const text = before?.replace(/^\ufeff/, '') ?? '';
      return { path, before, text, isListed: false, isLinked: false, reasons: new Set() };
    });
    if (real !== path && linkAt(join(this.root, path)) !== undefined) draft.isLinked = true;
    return draft;
  }

  #bytesOf(path: string, real: string): Buffer | null {
    try {
      return this.read(real);
    } catch (error) {
      if (hasCode(error, 'EISDIR'))
        throw new InputError(`${path} is a folder, where a file should be. Move it away.`);
      if (!hasCode(error, 'EACCES', 'EPERM')) throw error;
      throw new InputError(`${path} cannot be read (${messageOf(error)}). Make it readable.`);
    }
  }
}

function checkInside(path: string, real: string): void {
  if (leavesWorkspace(real) || /(^|\/)(\.git|node_modules)\//.test(real))
    throw new InputError(`${path} links to a file outside the workspace, which ctx does not edit.`);
}
