/** The sections of an index that speak of single files: risk, tests, importers, blind spots. */

import {
  entryText,
  isBeyondTests,
  isOutside,
  type AssessedFile,
  type Project,
  type RiskLevel,
  type Unresolved,
} from '@ctxgraph/graph';
import { at, compareText, got, groupBy, magnitude, memo, pathWithin } from '@ctxgraph/workspace';
import { suiteName } from '../invocations/suite-lines';
import { capped, code, count, sentence } from '../render/markdown';
import type { Context } from './context';
import { joinSentences, reasonsOf } from './phrases';

const LEVELS: RiskLevel[] = ['high', 'medium', 'unknown', 'low'];
const SHOWN_TESTS = 3;
const PATHS_PER_LINE = 12;

/** A project's source files, those whose change matters most first. */
export function sourcesOf(context: Context, project: Project): AssessedFile[] {
  const weights = context
    .filesOf(project.name)
    .filter(({ kind }) => kind === 'source')
    .map((file) => ({
      file,
      level: LEVELS.indexOf(file.risk.level),
      // By order of magnitude, so that a new user seldom moves a line.
      users: magnitude(file.users.length),
    }));
  return weights
    .sort((a, b) => a.level - b.level || b.users - a.users || compareText(a.file.path, b.file.path))
    .map(({ file }) => file);
}

function spanOf({ root }: Project, path: string): string {
  return code(pathWithin(root, path));
}

export function modificationRisk(
  context: Context,
  project: Project,
  sources: AssessedFile[],
): string[] {
  const known = sources.filter(({ risk }) => risk.level === 'high' || risk.level === 'medium');
  const unknown = groupBy(
    sources.filter(({ risk }) => risk.level === 'unknown'),
    ({ risk }) => risk.reasons.at(-1),
  );
  return [
    ...known.map((file) => {
      // The names of the users say more than the threshold that they pass.
      const reasons = file.risk.reasons.filter(
        (reason) => !reason.startsWith('used by') && reason !== 'entry point',
      );
      return joinSentences(
        `${spanOf(project, file.path)}: ${file.risk.level}.`,
        file.entry && `Entry: ${entryText(file.entry, code)}.`,
        reasonsOf({ ...file.risk, reasons }),
        usedBy(context, file),
      );
    }),
    ...[...unknown].map(
      ([reason, files]) =>
        `Unknown, since ${reason}: ${capped(
          files.map(({ path }) => spanOf(project, path)),
          PATHS_PER_LINE,
        )}`,
    ),
  ];
}

function usedBy(context: Context, file: AssessedFile): string | undefined {
  const here = file.users
    .map((path) => context.graph.files.get(path))
    .filter((user) => user?.project === file.project && user.kind === 'source').length;
  const names = capped(
    [
      ...context.ranked(file.usedBy),
      ...file.users.filter((path) => isOutside(got(context.graph.files, path))),
    ].map(code),
    3,
  );
  if (here === 0) return names === '' ? undefined : `Used by ${names}.`;
  return `Used by ${count(here, 'file')} here${names && ` and by ${names}`}.`;
}

export function tests(context: Context, project: Project, sources: AssessedFile[]): string[] {
  const untested = sources.filter((file) => file.untested);
  const tested = sources.filter((file) => file.tests.reached);
  const driven = groupBy(
    sources.filter(({ tests, runnable }) => runnable && !tests.reached && tests.suites.length > 0),
    ({ tests }) =>
      capped(
        [
          ...new Set(
            tests.suites.map((id) => suiteName(at(context.graph.suites, id), project.name)),
          ),
        ],
        2,
      ),
  );
  const possible = [...driven].map(
    ([suites, group]) =>
      `No test imports these, which may be covered by ${suites}: ${capped(
        group.map(({ path }) => spanOf(project, path)),
        3 * PATHS_PER_LINE,
      )}`,
  );
  // An index may list only some of the project's files, and then has to name them.
  if (untested.length > 0 && context.filesOf(project.name).every(isBeyondTests))
    return ['No test reaches any file here.'];

  const reachedFrom = new Map<string[], string>();
  const lines = tested.flatMap(({ path, tests: { nearest, projects } }) => {
    // Files share these lists, which can name every project.
    const others = memo(reachedFrom, projects, () =>
      capped(context.ranked(projects.filter((name) => name !== project.name)), 2, code),
    );
    const shown = nearest
      .slice(0, SHOWN_TESTS)
      .map((test) => spanOf(project, test))
      .join(', ');
    const own = nearest.length > SHOWN_TESTS ? `${shown} and more` : shown;
    if (own === '') return others === '' ? [] : `${spanOf(project, path)}: reached from ${others}`;
    return `${spanOf(project, path)}: ${own}${others && `; also reached from ${others}`}`;
  });
  const gaps = capped(
    untested.map(({ path }) => spanOf(project, path)),
    3 * PATHS_PER_LINE,
  );
  return [...(gaps === '' ? [] : [`Not reached by any test: ${gaps}`]), ...possible, ...lines];
}

export function files(context: Context, project: Project, sources: AssessedFile[]): string[] {
  return sources.flatMap(({ path, description }) => {
    const importers = context
      .importersOf(path)
      .filter(
        (importer) =>
          importer.project === project.name &&
          importer.kind !== 'test' &&
          importer.kind !== 'support',
      )
      .map((importer) => spanOf(project, importer.path));
    const facts = joinSentences(
      sentence(description ?? ''),
      importers.length > 0 && `Imported by ${capped(importers, 3)}.`,
    );
    return facts === '' ? [] : `${spanOf(project, path)}: ${facts}`;
  });
}

const WHY_NOT: Record<Unresolved['reason'], string> = {
  missing: 'not found',
  generated: 'generated, and ignored by git',
  computed: 'computed at run time',
  'no-source': 'its source was not found',
};

export function notFollowed(context: Context, project: Project): string[] {
  const own = context.unresolvedIn(project.name);
  const groups = groupBy(own, ({ specifier, reason }) =>
    specifier === '*' ? 'A path computed at run time' : `${code(specifier)} (${WHY_NOT[reason]})`,
  );
  return [...groups].map(
    ([label, items]) =>
      `${label}, imported by ${capped(
        items.map(({ file }) => spanOf(project, file)),
        3,
      )}`,
  );
}
