/** Every way in which the workspace starts a test runner. */

import {
  shellCommands,
  type ConfigReader,
  type Convention,
  type Runner,
  type ScriptStep,
  type ShellCommand,
  type Target,
} from '@ctxgraph/model';
import { closure, firstOf, folderOf, memo, nameOf, once, type Manifest } from '@ctxgraph/workspace';
import { RUNNERS } from './runners';
import { namesCalledBy, scriptCalled } from './script-calls';

export interface Launch {
  convention: Convention;
  runner: Runner;
  /** The manifest or project that it belongs to. */
  folder: string;
  cwd: string;
  env: Record<string, string>;
  /** The words before the runner's arguments, from the first program that is no package manager. */
  start: string[];
  args: string[];
  /** The script or target. None for a config that no script names. */
  target?: string;
  executor?: Target;
  /** Whether the target ends with it, so that added words reach it. */
  isLast: boolean;
  isComputed: boolean;
  before: ScriptStep[];
  /** Whether the `test` script runs it. */
  isUsual?: boolean;
}

/** What only finds a binary, which our own command does too. */
const FINDER = /^(npx|bunx|pnpm|yarn|npm|exec|run|-T|-y|--yes|--no-install|--)$/;
const ELSEWHERE = /^(-r|-F|-C|--filter|--recursive|--cwd|--dir|--prefix|workspaces?|add|install)\b/;
const MAX_HOPS = 4;

/** @param targets the scripts and targets of the manifest or project in the folder. */
export function launchesOf(
  folder: string,
  targets: Record<string, Target>,
  names = Object.keys(targets),
): Launch[] {
  const usual = once(() => closure(['test'], (name) => namesCalledBy(name, targets)));
  return names.flatMap((target): Launch[] => {
    const found = targets[target];
    // Nx makes a target of each test file, named with two dashes.
    if (!found || target.includes('--')) return [];
    if (found.executor === undefined)
      return inCommand(found.command, found.cwd ?? folder, [], targets, 0).map((launch) => ({
        ...launch,
        folder,
        target,
        isUsual: usual().has(target),
        before: [
          ...(`pre${target}` in targets ? [{ script: `pre${target}` }] : []),
          ...launch.before,
        ],
      }));
    return RUNNERS.flatMap(({ convention, runner }) => {
      const args = runner.executors?.[String(found.executor)]?.(found.options ?? {}, folder);
      return args
        ? {
            convention,
            runner,
            folder,
            cwd: '.',
            env: {},
            start: runner.start,
            args,
            target,
            executor: found,
            isLast: true,
            isComputed: false,
            before: [],
          }
        : [];
    });
  });
}

function inCommand(
  script: string | undefined,
  cwd: string,
  added: string[],
  targets: Record<string, Target>,
  hops: number,
): Omit<Launch, 'folder'>[] {
  if (script === undefined || hops > MAX_HOPS) return [];
  const commands = shellCommands(script, cwd);
  return commands.flatMap((command, index) => {
    // Other tests that the script runs first are no preparation.
    const before = (): ScriptStep[] =>
      commands
        .slice(0, index)
        .filter(
          (earlier) =>
            !launchIn(earlier) && !/test|lint/.test(scriptCalled(earlier, targets)?.[0] ?? ''),
        )
        .map(({ cwd: here, env, words: all }) => ({ cwd: here, env, words: all }));
    const words = command.isLast ? [...command.words, ...added] : command.words;
    const called = scriptCalled({ ...command, words }, targets);
    if (called) {
      // That script is a launch by itself, unless this one changes what it does.
      if (called[1].length === 0 && Object.keys(command.env).length === 0) return [];
      return inCommand(targets[called[0]]?.command, command.cwd, called[1], targets, hops + 1).map(
        (launch) => ({
          ...launch,
          env: { ...command.env, ...launch.env },
          before: [...before(), ...launch.before],
          // npm would keep added words to itself.
          isLast: launch.isLast && command.isLast && (words[0] !== 'npm' || words.includes('--')),
        }),
      );
    }
    const launch = launchIn({ ...command, words });
    if (launch) return [{ ...launch, before: before() }];
    // `start-server-and-test`, `concurrently` and the like take whole commands as words.
    return words
      .filter((word) => word.includes(' '))
      .flatMap((word) => inCommand(word, command.cwd, [], targets, hops + 1))
      .map((inner) => ({ ...inner, isLast: false }));
  });
}

type RunnerStart = Pick<Launch, 'convention' | 'runner' | 'start' | 'args'>;
const starts = new Map<string, RunnerStart | undefined>();

function launchIn({ words, ...command }: ShellCommand): Omit<Launch, 'folder'> | undefined {
  const start = memo(starts, words.join('\n'), () => runnerIn(words));
  return start && { ...command, ...start, before: [] };
}

/** Whether a command starts a runner that we know, perhaps inside one of its words. */
export function startsRunner(words: string[]): boolean {
  return (
    memo(starts, words.join('\n'), () => runnerIn(words)) !== undefined ||
    words.some((word) => word.includes(' ') && inCommand(word, '.', [], {}, 0).length > 0)
  );
}

function runnerIn(words: string[]): RunnerStart | undefined {
  const first = words.findIndex((word) => !FINDER.test(word));
  // These run something in another package, which has its own scripts.
  if (
    /^(nx|turbo|lerna)$/.test(String(words[first])) ||
    (first > 0 && ELSEWHERE.test(String(words[1])))
  )
    return undefined;
  return firstOf(words.keys(), (index) => {
    if (/^(-c|-p|--(config|project|runner|preset))$/.test(String(words[index - 1])))
      return undefined;
    const rest = words.slice(index);
    return firstOf(RUNNERS, ({ convention, runner }) => {
      const end = index + runner.startsWith(rest);
      return end === index
        ? undefined
        : {
            convention,
            runner,
            start: words.slice(Math.min(index, first), end),
            args: words.slice(end),
          };
    });
  });
}

/** A start for each config in a folder, in case no script names it. */
export function launchesFor(config: string, reader: ConfigReader): Launch[] {
  return RUNNERS.filter(({ runner }) => runner.configs?.test(nameOf(config))).flatMap(
    ({ convention, runner }) =>
      (runner.argumentsFor?.(config, reader) ?? [[]]).map((args) =>
        bareLaunch(convention, runner, folderOf(config), args),
      ),
  );
}

export function launchesInManifest({ folder, json }: Manifest): Launch[] {
  return RUNNERS.filter(
    ({ runner }) => runner.manifestKey !== undefined && runner.manifestKey in json,
  ).map(({ convention, runner }) => bareLaunch(convention, runner, folder, []));
}

function bareLaunch(
  convention: Convention,
  runner: Runner,
  folder: string,
  args: string[],
): Launch {
  return {
    convention,
    runner,
    folder,
    cwd: folder,
    env: {},
    start: runner.start,
    args,
    isLast: true,
    isComputed: false,
    before: [],
  };
}
