/** Orders tests that import nothing of a change by what they have in common with it. */

import { isCode, type AssessedFile, type Graph } from '@ctxgraph/graph';
import { got, memo } from '@ctxgraph/workspace';
import type { Reach } from '../targets/reach';
import { textOf } from '../users/namers';

const WEIGHTS = { route: 6, name: 3, literal: 1 };
const MAX_FILES = 20;
const MAX_LITERALS = 60;
const FILLER =
  /^(src|lib|app|index|test|tests|spec|e2e|suites?|[cm]?[jt]sx?|vue|svelte|packages|apps|utils?|components?)$/;

/** The words of a path, in lower case and without a plural's `s`. */
export function wordsOf(path: string): string[] {
  const words = path.split(/[^\p{L}\d]+|(?<=\p{Ll})(?=\p{Lu})/u).map((word) => word.toLowerCase());
  return [
    ...new Set(
      words
        .filter((word) => word.length > 1 && !FILLER.test(word))
        .map((word) => word.replace(/(?<=...)s$/, '')),
    ),
  ];
}

/** @returns for changed files and some tests, a score for each test. Rare things count for more. */
export function likenessRanker(
  graph: Graph,
  reach: Reach,
): (changed: AssessedFile[], tests: string[]) => Map<string, number> {
  const known = new Map<string, string[]>();
  const pathWords = (test: string): string[] => memo(known, test, () => wordsOf(test));
  return (changed, tests) => {
    const scores = new Map(tests.map((test) => [test, 0]));
    if (tests.length < 2) return scores;
    const award = (weight: number, has: (test: string) => boolean): void => {
      const having = tests.filter(has);
      for (const test of having)
        scores.set(test, got(scores, test) + weight * Math.log(tests.length / having.length));
    };
    const files = changed.slice(0, MAX_FILES).filter(({ path }) => graph.workspace.files.has(path));
    const paths = files.map(({ path }) => path);

    for (const word of new Set(paths.flatMap(wordsOf)))
      award(WEIGHTS.name, (test) => pathWords(test).includes(word));
    const near = reach
      .from({ paths }, 'runtime')
      .slice(0, 200)
      .map(({ path }) => path);
    const routes = [
      ...new Set([...paths, ...near].flatMap((path) => fixedRouteOf(graph, path) ?? [])),
    ];
    for (const route of routes.slice(0, MAX_FILES))
      award(WEIGHTS.route / Math.sqrt(routes.length), (test) =>
        textOf(graph, test).includes(route),
      );
    const literals = [...new Set(files.flatMap((file) => literalsOf(graph, file)))].slice(
      0,
      MAX_LITERALS,
    );
    for (const literal of literals)
      award(WEIGHTS.literal, (test) => textOf(graph, test).includes(literal));
    return scores;
  };
}

/** The fixed start of the address that a file serves. */
function fixedRouteOf({ files }: Graph, path: string): string | undefined {
  return /^(\/[\w-]+)+/.exec(
    files.get(path)?.entry?.name?.replace(/^(\/[[:$][^/]*)+/, '') ?? '',
  )?.[0];
}

/** Its exports, and the strings in it that are no specifiers. */
function literalsOf(graph: Graph, { path, declarations }: AssessedFile): string[] {
  const strings = isCode(path)
    ? [
        ...textOf(graph, path).matchAll(
          /(?<!(?:from|import|require\()\s?)(["'`])([\w/][\w ./:-]{4,60})\1/g,
        ),
      ]
    : [];
  return [
    ...declarations.map(({ name }) => name).filter((name) => name.length > 4 && name !== 'default'),
    ...strings.flatMap(([, , text]) => text ?? []),
  ];
}
