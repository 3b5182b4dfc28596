/** The source files that a test is named after. */

import { append, at, folderOf, memo, nameOf, stemOf } from '@ctxgraph/workspace';
import type { File } from '../model';
import { isCode } from '../parse/endings';
import { nearness, bareName, topicFolders } from './likeness';

/** A test whose name only starts like a file's is about that file if it gets there in so few steps. */
const NEAR_STEPS = 2;

/** @param stepsTo how far the test is from a file; `undefined` if it does not reach it. */
export type Namesakes = (test: File, stepsTo: (id: number) => number | undefined) => number[];

export function namesakeFinder(files: File[]): Namesakes {
  const keyOf = (name: string): string => name.replace(/[^\p{L}\d]/gu, '').toLowerCase();
  const byName = new Map<string, number[]>();
  // `orders.service.ts` also goes by `orders`, and `cart/index.ts` by `cart`.
  const byAlias = new Map<string, number[]>();
  files.forEach(({ path, kind, inert }, id) => {
    if (kind !== 'source' || inert || !isCode(path)) return;
    const [name, stem] = [keyOf(nameOf(path).replace(/(\.d)?\.\w+$/, '')), keyOf(stemOf(path))];
    append(byName, name, id);
    if (stem === 'index') append(byAlias, keyOf(nameOf(folderOf(path))), id);
    else if (stem !== name) append(byAlias, stem, id);
  });
  const folders = new Map<number, string[]>();

  return (test, stepsTo) => {
    const home = topicFolders(test.path);
    const nearnessTo = (id: number): number =>
      nearness(
        home,
        memo(folders, id, () => topicFolders(at(files, id).path)),
      );
    const isHere = (id: number): boolean => at(files, id).project === test.project;
    const nearest = (ids: number[]): number[] => {
      const best = Math.max(...ids.map(nearnessTo));
      return ids.filter((id) => nearnessTo(id) === best);
    };

    const subject = bareName(test.path);
    const same = byName.get(keyOf(subject)) ?? [];
    // Beside the file, a test is about it even where it loads it by other means than an import.
    const beside = same.filter((id) => isHere(id) && nearnessTo(id) === 1);
    const used = (beside.length > 0 ? beside : same).filter((id) => stepsTo(id) === 1);
    if (used.length > 0) return nearest(used);
    if (beside.length > 0) return beside;

    // A name that many files have, such as `utils`, says too little about one that is far away.
    const isReached = (id: number, most: number): boolean =>
      (stepsTo(id) ?? Infinity) <= (isHere(id) && most > 1 ? most : 1);
    const sameHere = same.filter(isHere);
    const whole = [
      ...sameHere.filter((id) => isReached(id, sameHere.length > 1 ? 1 : files.length)),
      ...(byAlias.get(keyOf(subject)) ?? []).filter((id) => isReached(id, files.length)),
    ];
    if (whole.length > 0) return nearest(whole);

    const words = subject.split(/[^\p{L}\d]+|(?<=[\p{Ll}\d])(?=\p{Lu})/u);
    for (let length = words.length - 1; length > 0; length--) {
      const key = keyOf(words.slice(0, length).join());
      const found = [
        ...(byName.get(key) ?? []).filter((id) => isReached(id, NEAR_STEPS)),
        ...(byAlias.get(key) ?? []).filter((id) => isReached(id, 1)),
      ];
      if (found.length > 0) return nearest(found);
    }
    return [];
  };
}
