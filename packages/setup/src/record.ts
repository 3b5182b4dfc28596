/**
 * What `ctx clean --all` cannot see in the settings: which ordinary entries `ctx init` added, and
 * what it replaced or filled. Comments in our section of `.gitattributes` hold it, so every clone has it.
 */

import { asArray, InputError, parseJson, sortedUnique } from '@ctxgraph/workspace';
import type { Edits, JournalEntry } from './edits';
import { recordLines, withRecordLines } from './sections';
import { isSigned, isWired, runsCtx } from './signs';

export const RECORD_FILE = '.gitattributes';
const COMPLETE = '# ctx:record - tells "ctx clean --all" which settings are not yours';
const [ADDED, FOUND] = ['# ctx:added ', '# ctx:found '];

export type Place = JournalEntry['place'];

/** As it stood before the edits. */
export class InitRecord {
  /** Whether an earlier release, which kept no record, set the workspace up. */
  readonly isIncomplete: boolean;
  readonly #lines: Set<string>;
  readonly #found = new Map<string, unknown>();

  constructor(private readonly edits: Edits) {
    this.#lines = new Set(recordLines(edits.original(RECORD_FILE) ?? ''));
    this.isIncomplete =
      !this.#lines.has(COMPLETE) && isWired((path) => edits.originalIfReadable(path));
    for (const line of [...this.#lines].filter((each) => each.startsWith(FOUND))) {
      const entry = parseEntry(line);
      this.#found.set(JSON.stringify(entry.slice(0, -1)), entry.at(-1));
    }
  }

  wasAdded(place: Place): boolean {
    return this.#lines.has(ADDED + this.#keyOf(place));
  }

  /** The value that `ctx init` replaced or filled; for a file, its text. */
  found(place: Place): unknown {
    return this.#found.get(this.#keyOf(place));
  }

  /** Adds what the edits do. Call it after all of them. */
  update(): void {
    const { added, replaced } = this.edits.journal;
    const isTheirs = (place: Place, value: unknown): boolean =>
      !isSigned(value) &&
      !this.wasAdded(place) &&
      this.found(place) === undefined &&
      !(this.isIncomplete && runsCtx(place, value));
    const entries = sortedUnique([
      ...[...this.#lines].filter((line) => line !== COMPLETE),
      ...added
        .filter(({ value }) => !isSigned(value))
        // What takes the place of a signed value is ours too, though it may not show it.
        .concat(replaced.filter(({ value }) => isSigned(value)))
        .map(({ place }) => ADDED + this.#keyOf(place)),
      ...replaced
        .filter(({ place, value }) => isTheirs(place, value))
        .map(({ place, value }) => FOUND + this.#keyOf([...place, value])),
    ]);
    this.edits.soThat('"ctx clean --all" can undo these edits', () => {
      this.edits.change(RECORD_FILE, (text) =>
        withRecordLines(text, this.isIncomplete ? entries : [COMPLETE, ...entries]),
      );
    });
  }

  #keyOf([file, ...keys]: Place): string {
    // The way to git's folder differs between worktrees.
    return JSON.stringify([this.edits.real(file).replace(/^.*(?=\.git\/)/, ''), ...keys]);
  }
}

function parseEntry(line: string): unknown[] {
  try {
    return asArray(parseJson(RECORD_FILE, line.slice(FOUND.length)));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${RECORD_FILE} has a damaged line. Mend or remove it: ${line}`);
  }
}
