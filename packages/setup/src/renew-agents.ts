/** Brings the entries that earlier releases wrote in agents' settings up to date. */

import { isDeepStrictEqual } from 'node:util';
import { FORMER_HOOKS, withFinder, type Setting } from '@ctxgraph/agents';
import { asArray, asObject, isObject } from '@ctxgraph/workspace';
import type { Edits } from './edits';
import { setValue, valueAt, type JsonPath } from './json-edit';
import { isFormerServer, namesOurInternals } from './signs';
import { replaceEntries, tomlValue } from './toml-table';

/** Whether two values differ at most in how they reach the starter. */
export function startsAlike(a: unknown, b: unknown): boolean {
  return isDeepStrictEqual(withFinder(a), withFinder(b));
}

/** Changes how an entry reaches the starter, and keeps the rest of it. */
export function renewStart(edits: Edits, { kind, file, keys, value }: Setting): void {
  if (kind === 'toml-table') {
    const { args } = asObject(tomlValue(file, edits.text(file), keys));
    if (!isDeepStrictEqual(args, value.args) && startsAlike(args, value.args))
      replaceEntries(edits, file, keys, { args: value.args });
    return;
  }
  if (kind === 'file') return;
  const wanted = commandsIn(value, []);
  for (const [place, present] of commandsIn(edits.value(file, keys), keys)) {
    const [, command = present] = wanted.find(([, each]) => startsAlike(each, present)) ?? [];
    if (!isDeepStrictEqual(command, present) && !edits.hasComments(file, place))
      edits.change(file, (text) => setValue(text, place, command));
  }
}

/** The command lines and lists of arguments in a value that name the starter, with their places. */
function commandsIn(value: unknown, place: JsonPath): [JsonPath, unknown][] {
  if (!namesOurInternals(value)) return [];
  if (isObject(value))
    return Object.entries(value).flatMap(([key, inner]) => commandsIn(inner, [...place, key]));
  return asArray(value).some(isObject)
    ? asArray(value).flatMap((inner, index) => commandsIn(inner, [...place, index]))
    : [[place, value]];
}

/** Changes how an entry of the first release starts ctx, and keeps the rest of it. */
export function renewFirstRelease(edits: Edits, setting: Setting): void {
  const { file, keys } = setting;
  const replace = (inner: JsonPath, value: unknown): void => {
    if (!edits.hasComments(file, [...keys, ...inner]))
      edits.change(file, (text) => setValue(text, [...keys, ...inner], value));
  };
  if (setting.kind === 'toml-table') {
    const { command, args } = setting.value;
    if (isFormerServer(tomlValue(file, edits.text(file), keys)))
      replaceEntries(edits, file, keys, { command, args });
  } else if (setting.kind === 'value') {
    const present = edits.value(file, keys);
    if (!isFormerServer(present) || edits.hasComments(file, [...keys, 'args'])) return;
    for (const [key, value] of Object.entries(asObject(setting.value)))
      if (key === 'command' || key === 'args' || !(key in asObject(present))) replace([key], value);
  } else if (setting.kind === 'item') {
    const command = valueAt(setting.value, ['hooks', 0, 'command']);
    if (command === undefined) return;
    for (const [index, group] of asArray(edits.value(file, keys)).entries())
      for (const [place, hook] of asArray(asObject(group).hooks).entries())
        if (FORMER_HOOKS.includes(String(asObject(hook).command)))
          replace([index, 'hooks', place, 'command'], command);
  }
}
