/** How well a test fits a file, from their paths and from how many imports lie between them. */

import { isTypeTest } from '@ctxgraph/model';
import { memo } from '@ctxgraph/workspace';
import { bareName, nearness, overlap, topicFolders, wordsIn } from './likeness';

/** Each is multiplied by a share from 0 to 1. */
const WEIGHTS = { name: 2, folderWords: 1, nearness: 1.5, steps: 1, typeTest: -1.5 };

interface Traits {
  name: Set<string>;
  folders: string[];
  words: Set<string>;
}

/** @returns a function whose `steps` is 1 for a test that uses the file itself. */
export function testFit(): (path: string, test: string, steps: number) => number {
  const known = new Map<string, Traits>();
  const traitsOf = (path: string): Traits =>
    memo(known, path, () => {
      const [name, folders] = [wordsIn(bareName(path)), topicFolders(path)];
      return {
        name: new Set(name),
        folders,
        words: new Set([...name, ...wordsIn(folders.slice(-2).join())]),
      };
    });
  return (path, test, steps) => {
    const [a, b] = [traitsOf(path), traitsOf(test)];
    return (
      WEIGHTS.name * overlap(a.name, b.name) +
      WEIGHTS.folderWords * overlap(a.words, b.words) +
      WEIGHTS.nearness * nearness(a.folders, b.folders) +
      WEIGHTS.steps / steps +
      WEIGHTS.typeTest * Number(isTypeTest(test))
    );
  };
}
