/** What a script runs, as far as its words show. */

import { at, joinPath, memo } from '@ctxgraph/workspace';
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

/** Packages repeat each other's scripts. */
const parsed = new Map<string, string[][]>();

/** The words of each command. */
function groupsOf(script: string): string[][] {
  if (/^[\w@:=,./ -]*$/.test(script)) return [script.split(' ').filter(Boolean)];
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

  return groups;
}

export function shellCommands(script: string, folder: string): ShellCommand[] {
  const groups = memo(parsed, script, () => groupsOf(script));
  let cwd = folder;
  let isComputed = /\|\||[^&>]&[^&]/.test(script);
  const exported: Record<string, string> = {};
  return groups.flatMap((group, index): ShellCommand[] => {
    const words = group.slice();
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
