/** The conventions that run tests. */

import type { Runner } from '@ctxgraph/model';
import { got, nameOf } from '@ctxgraph/workspace';
import { CONVENTIONS, UNKNOWN_RUNNER } from '../join/plugins';

export const RUNNERS = CONVENTIONS.flatMap((convention) =>
  convention.runner ? { convention, runner: convention.runner } : [],
);

/** Folders and projects of end-to-end tests are often named after these. */
export const BROWSER_RUNNERS = RUNNERS.filter(({ runner }) => runner.isForBrowsers).map(
  ({ convention }) => convention.name.toLowerCase(),
);

/** The runner for which a test is written, if the packages that it imports show it. */
export function runnerByImport(specifiers: string[]): string | undefined {
  return RUNNERS.find(({ runner }) => runner.imports.some((name) => specifiers.includes(name)))
    ?.convention.name;
}

export function isUnknownRunner(name: string): boolean {
  return UNKNOWN_RUNNER.test(name);
}

/** Whether a test that imports this package cannot be run by that runner. */
export function rulesOut(name: string, runner: string | undefined): boolean {
  return (
    isUnknownRunner(name) ||
    RUNNERS.some(
      (other) =>
        other.runner.ownsImporters &&
        other.runner.imports.includes(name) &&
        other.convention.name !== runner,
    )
  );
}

const RUNNER_CONFIG = new RegExp(
  RUNNERS.flatMap(({ runner }) => runner.configs?.source ?? []).join('|'),
);

export function isRunnerConfig(path: string): boolean {
  return RUNNER_CONFIG.test(nameOf(path));
}

export function runnerNamed(name: string): Runner {
  return got(new Map(RUNNERS.map(({ convention, runner }) => [convention.name, runner])), name);
}

export function isForBrowsers(specifier: string): boolean {
  return RUNNERS.some(({ runner }) => runner.isForBrowsers && runner.imports.includes(specifier));
}
