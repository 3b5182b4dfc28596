/** The source files that a test is named after, by their names, their functions or their addresses. */

import { isCode, type File } from '@ctxgraph/model';
import { append, at, folderOf, memo, nameOf, once, stemOf } from '@ctxgraph/workspace';
import { bareName, nearness, topicFolders, wordsIn } from './likeness';

/** A test whose name only starts like a file's is about that file if it gets there in so few steps. */
const NEAR_STEPS = 2;

/**
 * @param stepsTo how far the test is from a file; `undefined` if it does not reach it.
 * @param mayDrive whether it may run a file without importing it.
 */
export type Namesakes = (
  test: File,
  stepsTo: (id: number) => number | undefined,
  mayDrive: (id: number) => boolean,
) => number[];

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
  const byExport = once(() => filesByExport(files));
  const byPage = once(() => pagesByAddress(files));
  const folders = new Map<number, string[]>();

  return (test, stepsTo, mayDrive) => {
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
    // A test that starts a whole application reaches every file, and one word is soon shared by chance.
    const isTelling = wordsIn(subject).length > 1;
    const mostSteps = (id: number): number =>
      isTelling || nearnessTo(id) >= 0.5 ? files.length : NEAR_STEPS;
    const sameHere = same.filter(isHere);
    const whole = [
      ...sameHere.filter((id) => isReached(id, sameHere.length > 1 ? 1 : mostSteps(id))),
      ...(byAlias.get(keyOf(subject)) ?? []).filter((id) => isReached(id, mostSteps(id))),
    ];
    if (whole.length > 0) return nearest(whole);

    const declaring = isTelling ? (byExport().get(nameKey(subject)) ?? []) : [];
    const named = declaring.filter((id) => isReached(id, NEAR_STEPS));
    if (named.length > 0) return nearest(named);
    // A test that only drives the code has to agree with both the file's name and an export's.
    const exportsIt = (id: number): boolean =>
      at(files, id).declarations.some(({ name }) => nameKey(name) === nameKey(subject));
    if (isTelling && same.length === 1 && same.every((id) => exportsIt(id) && mayDrive(id)))
      return same;

    const [page, other] = (byPage().get(nameKey(subject)) ?? []).filter(mayDrive);
    if (page !== undefined && other === undefined) return [page];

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

/** By name, the functions and classes of the projects that have tests. */
function filesByExport(files: File[]): Map<string, number[]> {
  const tested = new Set(files.filter(({ kind }) => kind === 'test').map(({ project }) => project));
  const byName = new Map<string, number[]>();
  files.forEach(({ kind, inert, project, declarations }, id) => {
    if (kind !== 'source' || inert || !tested.has(project)) return;
    declarations.forEach((each) => {
      if (each.kind === 'function' || each.kind === 'class') append(byName, nameKey(each.name), id);
    });
  });
  return byName;
}

/** `/team/members` is found as `team-members`. Browser tests often keep the address itself in a helper. */
function pagesByAddress(files: File[]): Map<string, number[]> {
  const pages = new Map<string, number[]>();
  files.forEach(({ entry }, id) => {
    if (entry?.kind.endsWith(' page') && entry.name)
      append(pages, nameKey(entry.name.replaceAll('/', '')), id);
  });
  return pages;
}

/** The same for `patch-events` and `patchEvent`. */
function nameKey(name: string): string {
  return name.replace(/[-_.]|s$/g, '').toLowerCase();
}
