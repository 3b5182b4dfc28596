/** The "Files" section: one line for each source file, with all that is known of it. */

import {
  compareLevels,
  entryText,
  isOtherLanguage,
  type AssessedFile,
  type RiskReason,
} from '@ctxgraph/graph';
import { folderOf, nameOf, pathWithin } from '@ctxgraph/workspace';
import type { Context } from '../facts/context';
import { fileUsers, type FileUsers } from '../facts/file-users';
import { code, sentence, some } from '../markdown/markdown';
import type { Section } from '../markdown/page';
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
      file.description && sentence(file.description),
      file.kind === 'source' &&
        file.publicNames.length > 0 &&
        `Public: ${some(file.publicNames, PUBLIC, code)}.`,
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
  const users = fileUsers(context, file);
  return joinSentences(
    `${code(pathWithin(root, path))}: ${risk.level}.`,
    entry && `Entry: ${entryText(entry, code)}.`,
    users && usersText(users, root, path),
    reasonsOf(
      risk.reasons.filter(
        (reason) =>
          !SHOWN_OTHERWISE.has(reason.kind) &&
          !(reason.kind === 'hidden' && reason.cause === 'unparsed'),
      ),
    ),
  );
}

function usersText(users: FileUsers, root: string, path: string): string {
  switch (users.kind) {
    case 'routes':
      return `Runs around ${users.count > 1 ? `${String(stepOf(users.count, 'files'))} routes` : 'one route'}.`;
    case 'several': {
      const { projects, strays } = users;
      const others = [
        ...(projects.length > NAMED
          ? [`${String(stepOf(projects.length, 'projects'))} projects`]
          : projects.map(code)),
        ...(strays.length > NAMED ? ['files in no project'] : strays.map(code)),
      ];
      const many = stepOf(users.here, 'files');
      const here = many ? `${many} files here` : users.here > 0 && 'here';
      return `Used by ${[others.join(', '), here].filter(Boolean).join(' and ')}.`;
    }
    case 'one':
      return `Used by ${code(pathFrom(root, path, users.path))}${users.isPassedOn ? ' and a barrel' : ''}.`;
    case 'examples':
      return 'Used in examples.';
  }
}

/** A neighbour is named in short, which also keeps a search for its path from finding this line. */
function pathFrom(root: string, path: string, user: string): string {
  return folderOf(user) === folderOf(path) ? `./${nameOf(user)}` : pathWithin(root, user);
}
