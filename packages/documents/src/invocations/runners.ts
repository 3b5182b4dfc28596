/** Recognises commands that do nothing but start a test runner, and so accept a file to run. */

import type { Target } from '@ctxgraph/graph';
import { pathArgument } from '@ctxgraph/workspace';

export type Runner = 'vitest' | 'jest' | 'playwright' | 'node' | 'bun';

const PREFIX =
  /^(?:(?:cross-env|env|npx|pnpm(?: exec)?|yarn|bunx)\s+|\w+=(?:"[^"]*"|'[^']*'|\S*)\s+)*/;
const STARTS: [RegExp, Runner][] = [
  [/^vitest(?: run)?(?= |$)/, 'vitest'],
  [/^(?:jest|node(?: --\S+)* \S*\/jest(?:\.js)?)(?= |$)/, 'jest'],
  [/^playwright test(?= |$)/, 'playwright'],
  [/^(?:node|tsx)(?= (?:.* )?--test(?: |$))/, 'node'],
  [/^bun test(?= |$)/, 'bun'],
];
const OPTION_WITH_VALUE =
  /(?:^| )(?:-c|--(?:config|project|mode|environment|env|pool|reporter|import|require|loader|maxWorkers|workers|timeout)) \S+/g;
/** Options that take every word after them, or make a run do more than test. */
const UNSUITED =
  /(?:^| )(?:-u|--(?:update\w*|projects|selectProjects|testPathPatterns?|testPathIgnorePatterns|testMatch|roots|reporters|root|dir))(?![\w-])/;

const EXECUTORS: Record<string, Runner> = {
  '@nx/jest:jest': 'jest',
  '@nx/vite:test': 'vitest',
  '@nx/vitest:test': 'vitest',
};

export function runnerOf(target: Target | undefined): Runner | undefined {
  if (target?.command === undefined) return EXECUTORS[target?.executor ?? ''];
  const command = target.command.trim().replace(PREFIX, '');
  const [start, runner] = STARTS.find(([pattern]) => pattern.test(command)) ?? [];
  if (!start || /[&|;<>$`]/.test(command) || UNSUITED.test(command)) return undefined;
  // If the command already names files, one more would widen the run instead of narrowing it.
  const words = command
    .replace(start, '')
    .replace(OPTION_WITH_VALUE, '')
    .split(' ')
    .filter(Boolean);
  return words.every((word) => word.startsWith('-')) ? runner : undefined;
}

/** The arguments that make a runner run these files. */
export function fileArguments(target: Target | undefined, ...paths: string[]): string[] {
  if (runnerOf(target) === 'playwright') return paths.map(playwrightPattern);
  // Jest takes a path for a regular expression, in which `+state` or `[id]` mean something else.
  const isPattern = runnerOf(target) === 'jest' && paths.some((path) => /[^\w./@-]/.test(path));
  return [...(isPattern ? ['--runTestsByPath'] : []), ...paths.map(pathArgument)];
}

/** Playwright takes a path for a regular expression too, and has no option against it. */
export function playwrightPattern(path: string): string {
  return path.replace(/^-|[$()*+?[\]^{|}]/g, '\\$&');
}
