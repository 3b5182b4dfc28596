/** A project's risk: the rules for files, with its dependents as users. */

import type { AssessedFile, HiddenCause, Project, Risk, RiskReason } from '@ctxgraph/model';
import { got } from '@ctxgraph/workspace';
import { isOutside } from './assess-files';
import { riskOf } from './risk';

/** The kinds of entry point that a library has too. */
const NO_APPLICATION = /(?<!content )script|ambient|(?<!extension )worker|input/;

interface Surroundings {
  files: Map<string, AssessedFile>;
  examples: Set<string>;
  isInCycle: boolean;
  hidden: HiddenCause | undefined;
}

export function projectRisk(
  project: Project,
  own: AssessedFile[],
  { files, examples, isInCycle, hidden }: Surroundings,
): Risk {
  const counts = (name: string): boolean => !examples.has(name) || examples.has(project.name);
  const dependents = project.dependents.filter((edge) => counts(edge.project));
  const users = [...new Set(own.flatMap((file) => file.users))].map((path) => got(files, path));
  // Another project's barrel passes names on to projects that do not depend on this one.
  const behindBarrels = new Set(
    users
      .filter(({ kind }) => kind === 'source')
      .flatMap((user) => (user.project === project.name ? [] : (user.project ?? [])))
      .filter((name) => counts(name) && !dependents.some((edge) => edge.project === name)),
  );
  // Only in another language does a declaration stand for the imports that we cannot see.
  const running = dependents.filter(
    ({ kind }) => kind !== 'types' && (kind !== 'declared' || hidden === 'unparsed'),
  );

  const outside: RiskReason[] = [];
  if (project.published && !examples.has(project.name)) outside.push({ kind: 'published' });
  if (isApplication(project, own)) outside.push({ kind: 'has-entry-points' });
  else if (users.some((user) => isOutside(user) && !user.isExample))
    outside.push({ kind: 'used-outside' });
  else if (own.some(({ entry }) => entry?.isRunFromOutside))
    outside.push({ kind: 'run-from-outside' });
  const facts: RiskReason[] = [];
  if (project.dependents.length + behindBarrels.size + outside.length === 0 && hidden === undefined)
    facts.push({ kind: 'no-other-project' });
  const shown = users.filter((user) => user.isExample && user.project !== project.name);
  if (dependents.length < project.dependents.length)
    facts.push({ kind: 'examples', files: shown.length });
  if (isUntested(project, own)) facts.push({ kind: 'untested' });
  if (isInCycle) facts.push({ kind: 'in-cycle' });

  return riskOf({
    users: {
      files: 0,
      foreignFiles: 0,
      names: 0,
      projects: dependents.length + behindBarrels.size,
      projectsRunning: running.length + behindBarrels.size,
    },
    outside,
    facts,
    hidden,
  });
}

function isApplication({ parts }: Project, own: AssessedFile[]): boolean {
  return (
    parts.some((part) => part.isApplication) ||
    own.some(
      ({ entry, kind }) =>
        kind === 'source' &&
        entry &&
        (!NO_APPLICATION.test(entry.kind) || /^(start|serve|dev)\b/.test(entry.name ?? '')),
    )
  );
}

function isUntested({ parts }: Project, own: AssessedFile[]): boolean {
  return (
    parts.length === 0 &&
    own.some(({ untested }) => untested) &&
    own.every(({ kind, tests }) => kind !== 'test' && (kind !== 'source' || !tests.isPossible))
  );
}
