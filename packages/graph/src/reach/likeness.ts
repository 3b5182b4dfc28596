/** How alike two paths are, by their words and by where they stand. */

import { folderOf, memo, nameOf } from '@ctxgraph/workspace';

const TEST_MARK = /[._-](test|spec|test-d|spec-d|e2e|e2e-spec|cy)(?=[._-]|$)/g;
/** Folders that only say what kind of file they hold, so that `test/tax/` mirrors `src/tax/`. */
const KIND_FOLDER = /^(src|lib|source|tests?|specs?|__tests?__|unit|e2e|integration|\.)$/;

/** The same few thousand names are split again and again. */
const WORDS = new Map<string, readonly string[]>();

/** In lower case, and without a plural's `s`. */
export function wordsIn(text: string): readonly string[] {
  return memo(WORDS, text, () =>
    text
      .split(/[^\p{L}\d]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u)
      .filter(Boolean)
      .map((word) => word.toLowerCase().replace(/(?<=...)s$/, '')),
  );
}

/** A file's name without its extension, and without what marks it as a test. */
export function bareName(path: string): string {
  return nameOf(path)
    .replace(/(?<=.)\.\w+$/, '')
    .replace(TEST_MARK, '');
}

/** The folders on the way to a file that say what it is about. */
export function topicFolders(path: string): string[] {
  return folderOf(path)
    .split('/')
    .filter((name) => !KIND_FOLDER.test(name));
}

/** 1 for the same folders, and less with each step from one to the other. */
export function nearness(a: string[], b: string[]): number {
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return 1 / (1 + a.length + b.length - 2 * shared);
}

/** The share of their words that two texts have in common, from 0 to 1. */
export function overlap(a: Set<string>, b: Set<string>): number {
  let shared = 0;
  for (const word of a) if (b.has(word)) shared++;
  return shared === 0 ? 0 : shared / Math.sqrt(a.size * b.size);
}
