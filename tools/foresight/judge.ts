/** Holds ctx's judgements, and the obvious guess for each, against later commits. */

import { append, folderOf, got, stemOf } from '@ctxgraph/workspace';
import type { Answers } from './answers';

export type Figures = Record<string, number>;

const LEVELS: Record<string, number> = { low: 0, unknown: 0, medium: 1, high: 2 };

export function judge(answers: Answers, edits: string[][]): Figures {
  const files = answers.scripts();
  const ofKind = (paths: Iterable<string>, kind: string): string[] =>
    [...paths].filter((path) => files.get(path)?.kind === kind);
  const [sources, tests] = [ofKind(files.keys(), 'source'), ofKind(files.keys(), 'test')];
  const commits = edits.map((paths) => ({
    changed: ofKind(paths, 'source'),
    tested: ofKind(paths, 'test'),
  }));

  const [imports, users] = [new Map<string, string[]>(), new Map<string, string[]>()];
  for (const path of sources) {
    const file = got(files, path);
    imports.set(
      path,
      ofKind(new Set([...file.imports, ...file.uses.map((use) => use.file)]), 'source'),
    );
    for (const used of got(imports, path)) append(users, used, path);
  }
  const usersOf = (path: string): string[] => users.get(path) ?? [];

  const groups = commits
    .map(({ changed }) => changed)
    .filter(({ length }) => length >= 2 && length <= 6);
  const related = answers.related(groups.flat());
  const foresees = (listOf: (path: string) => string[]): number =>
    mean(groups, (group) =>
      mean(group, (path) =>
        listOf(path)
          .slice(0, 10)
          .some((other) => group.includes(other)),
      ),
    );

  const isFew = ({ length }: string[]): boolean => length >= 1 && length <= 3;
  const pairs = commits.filter(({ changed, tested }) => isFew(changed) && isFew(tested));
  const offered = answers.tests(pairs.flatMap(({ changed }) => changed));
  const named = answers.testsInIndexes();
  const picks = (among: typeof pairs, choiceOf: (path: string) => string[] | undefined): number =>
    mean(among, ({ changed, tested }) =>
      changed.some((path) => choiceOf(path)?.some((test) => tested.includes(test))),
    );

  const single = commits.flatMap(({ changed }) =>
    changed.map((path) => ({
      path,
      followers: usersOf(path).filter((user) => changed.includes(user)),
    })),
  );
  type Edit = (typeof single)[number];
  const ripples = ({ followers }: Edit): boolean => followers.length > 0;
  const crosses = ({ path, followers }: Edit): boolean =>
    followers.some((user) => got(files, user).project !== got(files, path).project);
  const level = ({ path }: Edit): number => LEVELS[got(files, path).risk] ?? 0;
  const userCount = ({ path }: Edit): number => usersOf(path).length;

  return {
    'commits of several files': groups.length,
    related: foresees((path) => got(related, path)),
    'related, guess': foresees((path) => [...usersOf(path), ...got(imports, path)]),
    'related, listed': mean(groups.flat(), (path) => got(related, path).length),
    'commits with a test': pairs.length,
    'first test': picks(pairs, (path) => got(offered, path).slice(0, 1)),
    'first test, guess': picks(pairs, (path) => namesakeOf(path, tests)),
    'test in index': picks(pairs, (path) => named.get(path)),
    'test in index, where named': picks(
      pairs.filter(({ changed }) => changed.some((path) => named.has(path))),
      (path) => named.get(path),
    ),
    'risk, any user': areaUnderCurve(single, level, ripples),
    'risk, any user, guess': areaUnderCurve(single, userCount, ripples),
    'risk, other project': areaUnderCurve(single, level, crosses),
    'risk, other project, guess': areaUnderCurve(single, userCount, crosses),
    'share high': mean(sources, (path) => got(files, path).risk === 'high'),
  };
}

export function mean<T>(items: T[], valueOf: (item: T) => number | boolean): number {
  return items.reduce((sum, item) => sum + Number(valueOf(item)), 0) / items.length;
}

/** The chance that an item with the outcome has a higher score than one without; a tie counts half. */
export function areaUnderCurve<T>(
  items: T[],
  scoreOf: (item: T) => number,
  outcomeOf: (item: T) => boolean,
): number {
  const others = items.filter((item) => !outcomeOf(item)).map(scoreOf);
  return mean(items.filter(outcomeOf).map(scoreOf), (score) =>
    mean(others, (other) => (Math.sign(score - other) + 1) / 2),
  );
}

/** The test of the same name that shares most folders with the file. */
function namesakeOf(path: string, tests: string[]): string[] {
  const nameOf = (file: string): string => stemOf(file).replace(/[-_]/g, '').toLowerCase();
  const folders = folderOf(path).split('/');
  const shared = (test: string): number =>
    test.split('/').findIndex((name, depth) => name !== folders[depth]);
  const name = nameOf(path);
  return tests
    .filter((test) => nameOf(test) === name)
    .sort((a, b) => shared(b) - shared(a))
    .slice(0, 1);
}
