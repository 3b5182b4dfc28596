/** What a script runs, as far as its words show. */

import { at, joinPath } from '@ctxgraph/workspace';
import { parse } from 'shell-quote';

export interface ShellCommand {
  /** After any `cd` before it. */
  cwd: string;
  /** What it sets, in front of it or through `cross-env`. */
  env: Record<string, string>;
  words: string[];
  /** Whether words that are added to the script end up here. */
  isLast: boolean;
  /** Whether it, or a command before it, needs a shell. */
  isComputed: boolean;
}

const VARIABLE = '\0';
const LAUNCHER = /^(cross-env|env|exec|export|time)$/;

export function shellCommands(script: string, folder: string): ShellCommand[] {
  const groups: string[][] = [[]];
  let isRedirect = false;
  // A malformed `${` would make the library throw.
  for (const token of parse(
    script.replace(/\$\{[^}]*\}?|\$\([^)]*\)|`[^`]*`/g, '$X'),
    () => VARIABLE,
  )) {
    const word = typeof token === 'string' ? token : 'pattern' in token ? token.pattern : undefined;
    if (word === undefined) groups.push([]);
    else if (!isRedirect) groups.at(-1)?.push(word);
    isRedirect =
      word === undefined && typeof token !== 'string' && 'op' in token && /[<>]/.test(token.op);
  }

  let cwd = folder;
  let isComputed = /\|\||[^&>]&[^&]/.test(script);
  const exported: Record<string, string> = {};
  return groups.flatMap((words, index): ShellCommand[] => {
    const env = words[0] === 'export' ? exported : { ...exported };
    // A file that is sourced sets variables for all that follows.
    isComputed ||=
      words.some((word) => word.includes(VARIABLE)) ||
      /^(\.|source|set|if|for)$/.test(String(words[0]));
    for (let [first] = words; first !== undefined; [first] = words) {
      const [, name, value] = /^(\w+)=(.*)$/s.exec(first) ?? [];
      if (name !== undefined && value !== undefined) env[name] = value;
      else if (!LAUNCHER.test(first)) break;
      words.shift();
    }
    if (words[0] === 'cd' && words[1] !== undefined) cwd = joinPath(cwd, words[1]);
    if (words.length === 0 || /^(cd|echo|rm|rimraf|mkdir)$/.test(at(words, 0))) return [];
    return [{ cwd, env, words, isLast: index === groups.length - 1, isComputed }];
  });
}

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
