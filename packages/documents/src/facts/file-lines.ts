/** The "Files" section: one line for each source file, with all that is known of it. */

import {
  compareLevels,
  entryText,
  isOtherLanguage,
  isOutside,
  type AssessedFile,
  type RiskReason,
} from '@ctxgraph/graph';
import { at, folderOf, got, nameOf, pathWithin } from '@ctxgraph/workspace';
import { code, sentence, some } from '../markdown/markdown';
import type { Section } from '../markdown/page';
import type { Context } from './context';
import { joinSentences, reasonsOf } from './phrases';
import { stepOf } from './reasons';
import { testPhrases, type TestPhrases } from './test-phrases';

/** More projects than this are counted, not named. */
const NAMED = 3;
const PUBLIC = 12;

const LEGEND = 'Every source file: risk, users ("here" is its project, `./` its folder), own test.';
const OTHER_LEGEND =
  'Outside JavaScript, imports are not followed, so the risk of a single file is unknown.';

/** A line shows these as its users, entry point or test. A cycle can hold half an application, and is left to `ctx check`. */
const SHOWN_OTHERWISE = new Set<RiskReason['kind']>([
  'users',
  'used-outside',
  'entry-point',
  'untested',
  'in-cycle',
]);

/** @param root the folder from which paths are given. */
export function filesSection(
  context: Context,
  root: string,
  files: AssessedFile[],
  exportsToName?: Map<string, string[]>,
): Section {
  const tests = testPhrases(context, root, files);
  const items = files.map((file) => {
    const names = exportsToName?.get(file.path);
    return joinSentences(
      riskLine(context, root, file),
      tests.of(file),
      sentence(file.description ?? ''),
      file.kind === 'source' &&
        file.publicNames.length > 0 &&
        `Public: ${some(file.publicNames.map(code), PUBLIC)}.`,
      names && `Others use ${names.map(code).join(', ')}.`,
    );
  });
  const legends = new Set<string>(
    files.map(({ path }) => (isOtherLanguage(path) ? OTHER_LEGEND : LEGEND)),
  );
  return {
    heading: 'Files',
    before: joinSentences(
      [LEGEND, OTHER_LEGEND].filter((legend) => legends.has(legend)).join(' ') || LEGEND,
      tests.shared,
    ),
    items,
    parts: () => parts(context, root, files, tests),
  };
}

function parts(
  context: Context,
  root: string,
  files: AssessedFile[],
  tests: TestPhrases,
): Section[] {
  return [
    {
      heading: 'Modification risk',
      items: files
        .filter(({ risk }) => risk.level !== 'low')
        .sort((a, b) => compareLevels(a.risk.level, b.risk.level))
        .map((file) => riskLine(context, root, file)),
    },
    {
      heading: 'Tests',
      before: tests.shared,
      items: files.flatMap((file) => {
        const test = tests.of(file);
        return test === undefined ? [] : `${code(pathWithin(root, file.path))}: ${test}`;
      }),
    },
  ];
}

function riskLine(context: Context, root: string, file: AssessedFile): string {
  const { path, risk, entry, kind } = file;
  if (kind !== 'source' && isOtherLanguage(path))
    return `${code(pathWithin(root, path))}: ${kind === 'test' ? 'test' : 'for tests or examples'}.`;
  return joinSentences(
    `${code(pathWithin(root, path))}: ${risk.level}.`,
    entry && `Entry: ${entryText(entry, code)}.`,
    usersOf(context, root, file),
    reasonsOf(
      risk.reasons.filter(
        (reason) =>
          !SHOWN_OTHERWISE.has(reason.kind) &&
          !(reason.kind === 'hidden' && reason.cause === 'unparsed'),
      ),
    ),
  );
}

function usersOf(context: Context, root: string, file: AssessedFile): string | undefined {
  if (file.users.length === 0) return undefined;
  const all = file.users.map((path) => got(context.graph.files, path));
  if (all.every(({ wrappers }) => wrappers.includes(file.path))) {
    // A page and its loader are one route.
    const routes = new Set(all.map(({ entry, path }) => entry?.name ?? path)).size;
    return `Runs around ${routes > 1 ? `${String(stepOf(routes, 'files'))} routes` : 'one route'}.`;
  }
  const users = all.filter(
    ({ isExample, project }) => !isExample || (file.isExample && project === file.project),
  );
  const own = users.filter(
    ({ project, kind }) => project === file.project && kind !== 'test' && kind !== 'support',
  );
  const usedBy = file.usedBy.filter((name) => users.some(({ project }) => project === name));
  const strays = file.project === null ? [] : users.filter(isOutside);
  const others = [
    ...(usedBy.length > NAMED
      ? [`${String(stepOf(usedBy.length, 'projects'))} projects`]
      : context.ranked(usedBy).map(code)),
    ...(strays.length > NAMED ? ['files in no project'] : strays.map(({ path }) => code(path))),
  ];
  const many = stepOf(own.length, 'files');
  if (others.length > 0 || many) {
    const here = many ? `${many} files here` : own.length > 0 && 'here';
    return `Used by ${[others.join(', '), here].filter(Boolean).join(' and ')}.`;
  }
  const isPassedOn = file.risk.reasons.some(
    (reason) => reason.kind === 'users' && reason.files > 1,
  );
  if (own.length === 1)
    return `Used by ${code(pathFrom(root, file.path, at(own, 0).path))}${isPassedOn ? ' and a barrel' : ''}.`;
  return users.length < all.length ? 'Used in examples.' : undefined;
}

/** A neighbour is named in short, which also keeps a search for its path from finding this line. */
function pathFrom(root: string, path: string, user: string): string {
  return folderOf(user) === folderOf(path) ? `./${nameOf(user)}` : pathWithin(root, user);
}
