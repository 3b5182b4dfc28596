/** Scripts that call other scripts. */

import { shellCommands, type ShellCommand, type Target } from '@ctxgraph/model';
import { at, globMatcher } from '@ctxgraph/workspace';

/** The script of the same manifest that a command calls, and the words that it adds to it. */
export function scriptCalled(
  { words }: ShellCommand,
  scripts: Record<string, unknown>,
): [name: string, added: string[]] | undefined {
  const [program = '', ...rest] = words;
  if (!/^(npm|pnpm|yarn|bun|nr)$/.test(program)) return undefined;
  const own = rest.slice(
    Math.max(
      0,
      rest.findIndex((word) => !/^(-s|--silent)$/.test(word)),
    ),
  );
  const isRun = /^run(-script)?$/.test(String(own[0]));
  const [name, ...added] = isRun ? own.slice(1) : own;
  // `bun test` is Bun's own runner.
  if (
    name === undefined ||
    !Object.hasOwn(scripts, name) ||
    (program === 'bun' && !isRun && name === 'test')
  )
    return undefined;
  return added.some((word) => /^(-w|--workspaces?|--filter)(=|$)/.test(word))
    ? undefined
    : [name, added.filter((word) => word !== '--')];
}

/** The scripts that one calls, by a package manager, `npm-run-all` or `concurrently`. */
export function namesCalledBy(name: string, targets: Record<string, Target>): string[] {
  const script = targets[name]?.command ?? '';
  // Most scripts call no other, and need not be parsed.
  if (!/npm|yarn|bun|nr|run-[sp]|concurrently/.test(script)) return [];
  return shellCommands(script, '.').flatMap((command) => {
    const called = scriptCalled(command, targets);
    if (called) return called[0];
    if (!/^(run-[sp]|npm-run-all|concurrently)$/.test(at(command.words, 0))) return [];
    const matches = globMatcher(
      command.words
        .slice(1)
        .map((word) => word.replace(/^\w+(:| run )(?=test)/, ''))
        .filter((word) => !word.startsWith('-')),
    );
    return Object.keys(targets).filter(matches);
  });
}
