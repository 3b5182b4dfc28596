/** The source files that a test is named after, by their names, their functions or their addresses. */

import { isCode, type File } from '@ctxgraph/model';
import { append, at, folderOf, memo, nameOf, NOTHING, onceEach, stemOf } from '@ctxgraph/workspace';
import { bareName, nearness, topicFolders, wordsIn } from './likeness';

/** A test whose name only starts like a file's is about that file if it gets there in so few steps. */
const NEAR_STEPS = 2;

export interface Namesakes {
  /** The files whose names fit the test's in any way. Its namesakes are among them. */
  alike: number[];
  /**
   * @param stepsTo how far the test is from a file; `undefined` if it does not reach it.
   * @param mayDrive whether it may run a file without importing it.
   */
  choose: (
    stepsTo: (id: number) => number | undefined,
    mayDrive: (id: number) => boolean,
  ) => number[];
}

/** The files that go by a name, and those that also do. */
interface Named {
  same: number[];
  aliased: number[];
}

/** The files that fit a test's name, by the way in which they do. */
interface Fits extends Named {
  declaring: number[];
  pages: number[];
  /** For each start of the name, longest first. */
  starts: Named[];
}

export function namesakeFinder(files: File[]): (test: File) => Namesakes {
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
  const [byExport, byPage] = [filesByExport(files), pagesByAddress(files)];
  const named = (name: string): Named => {
    const key = keyOf(name);
    return { same: byName.get(key) ?? NOTHING, aliased: byAlias.get(key) ?? NOTHING };
  };
  const foldersOf = onceEach(files.length, (id) => topicFolders(at(files, id).path));
  const fitsOf = (subject: string): Fits => {
    const words = subject.split(/[^\p{L}\d]+|(?<=[\p{Ll}\d])(?=\p{Lu})/u);
    return {
      ...named(subject),
      declaring: byExport.get(nameKey(subject)) ?? NOTHING,
      pages: byPage.get(nameKey(subject)) ?? NOTHING,
      starts: words.slice(1).map((_, cut) => named(words.slice(0, -1 - cut).join())),
    };
  };
  const known = new Map<string, { fits: Fits; alike: number[] }>();

  return (test) => {
    const subject = bareName(test.path);
    const { fits, alike } = memo(known, subject, () => {
      const found = fitsOf(subject);
      const lists = [found, ...found.starts].flatMap(({ same, aliased }) => [same, aliased]);
      return { fits: found, alike: [...new Set(found.declaring.concat(found.pages, ...lists))] };
    });
    return {
      alike,
      choose: (stepsTo, mayDrive) =>
        alike.length === 0
          ? NOTHING
          : likeliest(fits, { files, foldersOf, test, subject, stepsTo, mayDrive }),
    };
  };
}

interface Choice {
  files: File[];
  foldersOf: (id: number) => string[];
  test: File;
  subject: string;
  stepsTo: (id: number) => number | undefined;
  mayDrive: (id: number) => boolean;
}

function likeliest(
  { same, aliased, declaring, pages, starts }: Fits,
  { files, foldersOf, test, subject, stepsTo, mayDrive }: Choice,
): number[] {
  const home = topicFolders(test.path);
  const nearnessTo = (id: number): number => nearness(home, foldersOf(id));
  const isHere = (id: number): boolean => at(files, id).project === test.project;
  const nearest = (ids: number[]): number[] => {
    const best = Math.max(...ids.map(nearnessTo));
    return ids.filter((id) => nearnessTo(id) === best);
  };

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
    ...aliased.filter((id) => isReached(id, mostSteps(id))),
  ];
  if (whole.length > 0) return nearest(whole);

  const named = isTelling ? declaring.filter((id) => isReached(id, NEAR_STEPS)) : [];
  if (named.length > 0) return nearest(named);
  // A test that only drives the code has to agree with both the file's name and an export's.
  const exportsIt = (id: number): boolean =>
    at(files, id).declarations.some(({ name }) => nameKey(name) === nameKey(subject));
  if (isTelling && same.length === 1 && same.every((id) => exportsIt(id) && mayDrive(id)))
    return same;

  const [page, other] = pages.filter(mayDrive);
  if (page !== undefined && other === undefined) return [page];

  for (const start of starts) {
    const found = [
      ...start.same.filter((id) => isReached(id, NEAR_STEPS)),
      ...start.aliased.filter((id) => isReached(id, 1)),
    ];
    if (found.length > 0) return nearest(found);
  }
  return [];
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
