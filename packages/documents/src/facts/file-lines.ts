/** The "Files" section: one line for each source file, with all that is known of it. */

import {
  compareLevels,
  entryText,
  isOtherLanguage,
  isOutside,
  type AssessedFile,
  type Risk,
} from '@ctxgraph/graph';
import { at, got, memo, pathWithin } from '@ctxgraph/workspace';
import { suiteName } from '../invocations/suite-lines';
import { code, sentence, some } from '../render/markdown';
import type { Section } from '../render/page';
import type { Context } from './context';
import { joinSentences, reasonsOf } from './phrases';

/** More projects than this are counted, not named. */
const NAMED = 3;
/** A line gives the step that a count has passed, so that most imports change none. */
const STEPS = { projects: [10, NAMED + 1], files: [100, 20, 10] };

const PUBLIC = 12;
const LEGEND = 'Every source file: risk, users ("here" is its project), nearest test.';

const OTHER_LEGEND =
  'Outside JavaScript, imports are not followed, so the risk of a single file is unknown.';

/** @param root the folder from which paths are given. */
export function filesSection(
  context: Context,
  root: string,
  files: AssessedFile[],
  exportsToName?: Map<string, string[]>,
): Section {
  const items = files.map((file) => {
    const names = exportsToName?.get(file.path);
    return joinSentences(
      riskLine(context, root, file),
      testOf(context, root, file),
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
    before: [LEGEND, OTHER_LEGEND].filter((legend) => legends.has(legend)).join(' ') || LEGEND,
    items,
    parts: () => parts(context, root, files),
  };
}

function parts(context: Context, root: string, files: AssessedFile[]): Section[] {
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
      items: files.flatMap((file) => {
        const test = testOf(context, root, file);
        return test === undefined ? [] : `${code(pathWithin(root, file.path))}: ${test}`;
      }),
    },
  ];
}

function riskLine(context: Context, root: string, file: AssessedFile): string {
  const { path, risk, entry, usedBy, kind } = file;
  if (kind !== 'source' && isOtherLanguage(path))
    return `${code(pathWithin(root, path))}: ${kind === 'test' ? 'test' : 'for tests or examples'}.`;
  const users = usersOf(context, file);
  // Thousands of files share a few dozen of these.
  const said = memo(
    memo(SAID, risk, () => new Map<string | undefined, string>()),
    users,
    () => joinSentences(users, reasonsBeside(risk, users, usedBy.length > 0)),
  );
  const loader = entry ? ` Entry: ${entryText(entry, code)}.` : '';
  return `${code(pathWithin(root, path))}: ${risk.level}.${loader}${said && ` ${said}`}`;
}

const SAID = new Map<Risk, Map<string | undefined, string>>();

/** Less those that the rest of the line says too. */
function reasonsBeside(risk: Risk, users: string | undefined, hasOtherProjects: boolean): string {
  const isSaid = (reason: string): boolean =>
    /^(its language|used by \d+\+ projects|used outside|entry point|no test reaches|no other project)/.test(
      reason,
    ) ||
    (hasOtherProjects && /^reaches (another project|other projects)$/.test(reason)) ||
    (reason.endsWith('+ files') && numberIn(users) >= numberIn(reason));
  return reasonsOf({ ...risk, reasons: risk.reasons.filter((reason) => !isSaid(reason)) });
}

function numberIn(phrase = ''): number {
  return Number(/(\d+)\+ files/.exec(phrase)?.[1]);
}

function usersOf(context: Context, file: AssessedFile): string | undefined {
  if (file.users.length === 0) return undefined;
  const users = file.users.map((path) => got(context.graph.files, path));
  const own = users.filter(
    ({ project, kind }) => project === file.project && kind !== 'test' && kind !== 'support',
  ).length;
  const projects = stepOf(file.usedBy.length, STEPS.projects);
  const strays = file.project === null ? [] : users.filter(isOutside);
  const others = [
    ...(projects ? [`${projects} projects`] : context.ranked(file.usedBy).map(code)),
    ...(strays.length > NAMED ? ['files in no project'] : strays.map(({ path }) => code(path))),
  ];
  const many = stepOf(own, STEPS.files);
  if (others.length === 0 && !many) return own > 0 ? 'Used here.' : undefined;
  const here = many ? `${many} files here` : own > 0 && 'here';
  return `Used by ${[others.join(', '), here].filter(Boolean).join(' and ')}.`;
}

function stepOf(number: number, steps: number[]): string | undefined {
  const step = steps.find((each) => number >= each);
  return step === undefined ? undefined : `${step}+`;
}

function testOf(context: Context, root: string, file: AssessedFile): string | undefined {
  if (file.hasTests && file.kind === 'source' && file.suite === undefined) return 'Holds tests.';
  const { nearest, projects, suites } = file.tests;
  if (nearest[0] !== undefined) return `Test: ${code(pathWithin(root, nearest[0]))}.`;
  const [other] = context.ranked(projects.filter((name) => name !== file.project));
  if (other !== undefined) return `Tested from ${code(other)}.`;
  if (file.untested) return 'No test reaches it.';
  const names = suites.map((id) => suiteName(at(context.graph.suites, id), file.project ?? ''));
  return (file.runnable || file.entry) && names.length > 0
    ? `May be covered by ${some([...new Set(names)], 2)}.`
    : undefined;
}
