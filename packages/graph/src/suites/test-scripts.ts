/** What a test script runs, and which of them run tests that we cannot see. */

import {
  shellCommands,
  type DeclaredProject,
  type ShellCommand,
  type Suite,
  type Target,
} from '@ctxgraph/model';
import { at, joinPath, nameOf } from '@ctxgraph/workspace';
import { CHECKERS } from '../join/plugins';
import { scriptTargets } from '../projects/from-manifests';
import type { Codebase } from './codebase';
import { launchesOf, startsRunner } from './launches';
import { isUnknownRunner } from './runners';
import { namesCalledBy, scriptCalled } from './script-calls';
import type { StatedSuite } from './stated-suite';
import { scriptsRunBy } from './watching';

/**
 * - `runner`: one that we know.
 * - `elsewhere`: the scripts of other projects, or a test that needs no runner.
 * - `tests`: something unknown that speaks of tests.
 * - `unknown`: anything else, which may only prepare for a runner after it.
 */
type Step = 'runner' | 'elsewhere' | 'tests' | 'unknown';

const TEST_NAME = /^(?!start|dev|serve|pre|post)(.*[:_-])?(tests?|e2e|specs?|unit|integration)\b/;
const OTHER_NAME = /type|lint|build/;
const SPEAKS_OF_TESTS = /(\b|_)(tests?|e2e|specs?)(\b|_)/;
/** The root has scripts such as `test:docs`, whose names do not show that they test the projects. */
const GENERAL_NAME = /^(tests?|e2e)([:-](unit|e2e|integration|all|ci))?$/;
const PACKAGE_MANAGER = /^(npm|pnpm|yarn|bun|nr)$/;
const DELEGATES =
  /^(nx|turbo|lerna|rush|-r|-F|-w|-ws|-C|workspaces?|--(recursive|filter|workspaces?|prefix|cwd|dir))(=|$)/;

/** Whether all the tests that a script runs are those of runners that we know. */
export function runsOnlyRunners(
  folder: string,
  targets: Record<string, Target>,
  name: string,
): boolean {
  const steps = stepsOf(folder, targets, name, () => false);
  const launches = launchesOf(folder, targets, [...scriptsRunBy(name, targets)]);
  return (
    launches.length > 0 &&
    steps.includes('runner') &&
    !steps.includes('elsewhere') &&
    !isUnread(steps)
  );
}

/** Whether a script only starts linters, type checkers and the like, whatever it is called. */
export function runsOnlyCheckers({ command = '' }: Target): boolean {
  const commands = shellCommands(command, '.');
  return (
    commands.length > 0 &&
    commands.every(({ words }) => !startsRunner(words) && namesChecker(words))
  );
}

function namesChecker(words: string[]): boolean {
  return words.some((word) => CHECKERS.test(nameOf(word)));
}

/** A suite without tests for each script that may run some which we cannot see. */
export function unreadScripts(
  { projects, files, resolver }: Codebase<DeclaredProject>,
  stated: StatedSuite[],
): Suite[] {
  const isTest = (path: string): boolean => files.get(path)?.kind === 'test';
  const places: { name: string | null; root: string; targets: Record<string, Target> }[] = [
    ...projects,
  ];
  if (!projects.some(({ root }) => root === '.'))
    places.push({
      name: null,
      root: '.',
      targets: scriptTargets(resolver.packages.at('.'), () => false),
    });
  const blind = stated.filter(
    ({ unread, namesMissingPath, parts }) =>
      (unread?.hidesFiles === true || namesMissingPath) &&
      !parts.some(({ taken, perhaps }) => taken.length > 0 || perhaps.some(isTest)),
  );
  return places.flatMap(({ name: project, root, targets }) =>
    Object.keys(targets)
      .filter((name) => {
        if (!TEST_NAME.test(name) || OTHER_NAME.test(name) || name.includes('--')) return false;
        if (blind.some(({ folder, start }) => folder === root && start.target === name))
          return true;
        const steps = stepsOf(root, targets, name, isTest);
        const isForAll = root === '.' && places.length > 1;
        return isForAll && !GENERAL_NAME.test(name) ? steps.includes('tests') : isUnread(steps);
      })
      .map((target): Suite => ({
        runner: undefined,
        project,
        folder: root,
        configs: [],
        setup: [],
        start: {
          target,
          scripts: [target],
          takes: 'nothing',
          isUsual: false,
          args: [],
          cwd: root,
          direct: undefined,
        },
        unread: undefined,
        tests: [],
        drives: undefined,
      })),
  );
}

export function isUnreadScript({ runner, start }: Suite): boolean {
  return runner === undefined && start.target !== undefined;
}

function isUnread(steps: Step[]): boolean {
  return (
    steps.includes('tests') ||
    steps.lastIndexOf('unknown') >
      Math.max(steps.lastIndexOf('runner'), steps.lastIndexOf('elsewhere'))
  );
}

function stepsOf(
  folder: string,
  targets: Record<string, Target>,
  first: string,
  isTest: (path: string) => boolean,
): Step[] {
  const seen = new Set<string>();
  const ofScript = (name: string): Step[] => {
    const target = targets[name];
    if (!target || seen.has(name) || target.executor === 'nx:noop') return [];
    seen.add(name);
    if (target.executor !== undefined)
      return launchesOf(folder, targets, [name]).length > 0 ? ['runner'] : ['tests'];
    const home = target.cwd ?? folder;
    return shellCommands(target.command ?? '', home).flatMap((command) =>
      ofCommand(name, command, command.cwd === home),
    );
  };
  const ofCalled = (name: string): Step[] => (OTHER_NAME.test(name) ? [] : ofScript(name));
  const ofCommand = (name: string, command: ShellCommand, isAtHome: boolean): Step[] => {
    const { words, cwd } = command;
    if (startsRunner(words)) return ['runner'];
    if (/^(run-[sp]|npm-run-all2?)$/.test(at(words, 0)))
      return namesCalledBy(name, targets).flatMap(ofCalled);
    // A wrapper such as `nyc` or `dotenv` may stand before the package manager.
    const manager = words.findIndex((word) => PACKAGE_MANAGER.test(word));
    const called =
      manager >= 0 && scriptCalled({ ...command, words: words.slice(manager) }, targets);
    if (called && isAtHome) return ofCalled(called[0]);
    const delegating = manager < 0 ? words.filter((word) => /^\w/.test(word)) : words;
    if (called || (delegating.some((word) => DELEGATES.test(word)) && !words.includes('exec')))
      return ['elsewhere'];
    if (namesChecker(words) || /^(exit|true|:)$/.test(at(words, 0))) return [];
    const isPlainTest =
      /^(node|tsx|ts-node|bun)$/.test(at(words, 0)) &&
      words.length === 2 &&
      isTest(joinPath(cwd, at(words, 1)));
    if (isPlainTest) return ['elsewhere'];
    return words.some((word) => isUnknownRunner(word) || SPEAKS_OF_TESTS.test(word))
      ? ['tests']
      : ['unknown'];
  };
  return ofScript(first);
}
