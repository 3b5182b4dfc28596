/** Scripts that are unfit to be given: they never end, or may pass over the tests that matter. */

import { memberOf, shellCommands, type Target } from '@ctxgraph/model';
import { closure } from '@ctxgraph/workspace';
import { launchesOf } from './launches';
import { RUNNERS } from './runners';
import { namesCalledBy, scriptCalled } from './script-calls';

const MAX_HOPS = 4;

/** What makes a runner choose its tests by git, by an earlier run, or by lot. */
const CHOOSES =
  /^(--(changed\w*|only-?(changed|failures)|(since-?)?last-?(commit|failed|run)|shard|find-?related-?tests)(?!=false)(=|$)|related$)/i;

/** A script, and all that it calls. */
export function scriptsRunBy(name: string, targets: Record<string, Target>): Set<string> {
  return closure([name], (caller) => namesCalledBy(caller, targets));
}

/** Whether a script runs only some of its tests, and we cannot know which. */
export function choosesTests(name: string, targets: Record<string, Target>): boolean {
  const names = [...scriptsRunBy(name, targets)].filter((each) =>
    targets[each]?.command?.split(' ').some((word) => CHOOSES.test(word)),
  );
  return launchesOf('.', targets, names).some(({ args }) => args.some((arg) => CHOOSES.test(arg)));
}

/** Whether a script never ends: it, or one that it calls, watches. */
export function watches(name: string, targets: Record<string, Target>): boolean {
  return [...scriptsRunBy(name, targets)].some((each) => {
    const command = targets[each]?.command ?? '';
    return (
      /--(watch(All)?|ui)(?![\w=-]| false)|[\w-]:watch\b|\bwatch:\w/.test(command) ||
      RUNNERS.some(({ runner }) => runner.interactive?.test(command)) ||
      (/ (watch|dev)\b/.test(command) &&
        launchesOf('.', targets, [each]).some(
          ({ runner, args }) => memberOf(runner.options.subcommands, String(args[0])) === 'unfit',
        ))
    );
  });
}

/** What must be added to a script so that the runner with which it ends does not watch. */
export function endingArguments(
  folder: string,
  targets: Record<string, Target>,
  name: string,
  hops = 0,
): string[] {
  const target = targets[name];
  if (!target || hops > MAX_HOPS) return [];
  const launch = launchesOf(folder, targets, [name]).find(({ isLast }) => isLast);
  if (launch) return launch.runner.once?.(launch.args) ?? [];
  const last = shellCommands(target.command ?? '', folder).at(-1);
  const called = last && last.words[0] !== 'npm' ? scriptCalled(last, targets) : undefined;
  return called ? endingArguments(folder, targets, called[0], hops + 1) : [];
}
