/** A runner's command line, read by that runner's rules. */

import { memberOf, type Arguments, type OptionRules } from '@ctxgraph/model';
import { asString, at, firstOf } from '@ctxgraph/workspace';

export interface ParsedArguments extends Arguments {
  /** The words to start it with, less paths and options that would narrow or prolong the run. */
  kept: string[];
  /** Whether it has none of those options. */
  isFit: boolean;
}

/** @param isPath whether a word looks like the path of tests, and so is no option's value. */
export function parseArguments(
  words: string[],
  rules: OptionRules,
  isPath: (word: string) => boolean,
): ParsedArguments {
  const options = new Map<string, string[]>();
  const parsed: ParsedArguments = {
    values: (...names) => firstOf(names, (name) => options.get(name)),
    positionals: [],
    kept: [],
    isFit: true,
  };
  const rest = words.filter((word) => word !== '--');
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, given, inline] = /^--?([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (given === undefined) {
      const subcommand = memberOf(rules.subcommands, word);
      if (subcommand === undefined) parsed.positionals.push(word);
      else if (subcommand === 'fit') parsed.kept.push(word);
      else parsed.isFit = false;
      continue;
    }
    const name = asString(memberOf(rules.short, given)) ?? given;
    const isNext = (): boolean => rest[0] !== undefined && !rest[0].startsWith('-');
    const following: string[] = [];
    if (rules.variadic?.test(name)) while (isNext()) following.push(...rest.splice(0, 1));
    else if (inline === undefined && isNext()) {
      const next = at(rest, 0);
      const takes = rules.switches?.test(name)
        ? /^(true|false)$/.test(next)
        : rules.valued?.test(name) || !(isPath(next) || memberOf(rules.subcommands, next));
      if (takes) following.push(...rest.splice(0, 1));
    }
    const values = [...(inline === undefined ? [] : [inline]), ...following];
    options.set(name, [...(options.get(name) ?? []), ...values]);
    if (rules.unfit?.test(name) && values[0] !== 'false') parsed.isFit = false;
    else parsed.kept.push(word, ...following);
  }
  return parsed;
}
