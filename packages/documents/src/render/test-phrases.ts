/** What a file's line says of its tests. */

import type { AssessedFile } from '@ctxgraph/graph';
import { at, groupBy, isInside, pathWithin } from '@ctxgraph/workspace';
import type { Context } from '../facts/context';
import { isLeftToSuites, knownTests, type KnownTests } from '../facts/file-tests';
import { code, some } from '../markdown/markdown';
import { suiteName } from './commands';

const PLAIN = {
  inside: 'Holds tests.',
  mocked: 'Its nearest tests mock it.',
  none: 'No test reaches it.',
  'behind-mocks': 'Tests mock the way to it.',
  'of-other-code': 'Tests of other code use it.',
};

/** A phrase that would stand on this many lines, and on half of those without a test, is said once. */
const REPEATS = 6;

export interface TestPhrases {
  of: (file: AssessedFile) => string | undefined;
  /** What holds for the lines that say nothing of tests. */
  shared: string | undefined;
}

export function testPhrases(context: Context, root: string, files: AssessedFile[]): TestPhrases {
  const uncertain = files.filter(isLeftToSuites);
  const [suites, group = []] =
    [...groupBy(uncertain, (file) => suitesOf(context, file))].sort(
      ([, a], [, b]) => b.length - a.length,
    )[0] ?? [];
  const isShared = group.length >= REPEATS && 2 * group.length >= uncertain.length;
  // Silence has to mean one thing, so it is broken for the code that the phrase does not hold for.
  const runs = ({ runnable, entry }: AssessedFile): boolean => runnable || entry !== undefined;

  return {
    shared: isShared
      ? `Where a line says nothing of tests, none runs it by imports, and it may be covered by ${String(suites)}.`
      : undefined,
    of(file) {
      const known = knownTests(context, file);
      if (known) return knownText(known, root);
      if (!runs(file)) return undefined;
      if (file.tests.suites.length === 0) return isShared ? 'No test is known.' : undefined;
      const own = suitesOf(context, file);
      return isShared && own === suites ? undefined : `May be covered by ${own}.`;
    },
  };
}

function knownText(known: KnownTests, root: string): string {
  switch (known.kind) {
    case 'own':
    case 'own-types': {
      const isHere = known.isInProject && isInside(root, known.path);
      return `${known.kind === 'own' ? 'Test' : 'Type test'}: ${code(isHere ? pathWithin(root, known.path) : known.path)}.`;
    }
    case 'indirect':
      return `At most indirectly tested${known.from === undefined ? '' : `, from ${code(known.from)}`}.`;
    default:
      return PLAIN[known.kind];
  }
}

function suitesOf({ graph }: Context, { tests, project }: AssessedFile): string {
  return some(
    [...new Set(tests.suites.map((id) => suiteName(at(graph.suites, id), project ?? '')))],
    2,
  );
}
