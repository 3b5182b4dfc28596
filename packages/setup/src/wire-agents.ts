/** Registers the hook and the MCP server with each agent, in the workspace's own settings. */

import { isDeepStrictEqual } from 'node:util';
import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { AGENTS, type Setting } from '@ctxgraph/agents';
import {
  asArray,
  asObject,
  asStrings,
  binary,
  didYouMean,
  InputError,
  messageOf,
  type Workspace,
} from '@ctxgraph/workspace';
import { parse as parseToml } from 'smol-toml';
import type { Edits } from './edits';
import type { Undoing } from './undoing';

export const WIRED_AGENTS = AGENTS.filter(({ settings }) => settings).map(({ name }) => name);

export function wireAgents(edits: Edits, workspace: Workspace, names: string[]): void {
  if (workspace.root === realpathSync(homedir())) {
    throw new InputError(
      'This workspace is your home folder, where settings apply to every project. ctx does not edit those.',
    );
  }
  for (const name of names)
    for (const setting of settingsOf(name, workspace)) apply(edits, setting);
}

export function settingsOf(name: string, workspace: Workspace): Setting[] {
  const settings = AGENTS.find((agent) => agent.name === name)?.settings;
  if (!settings) {
    throw new InputError(
      `Unknown agent "${name}". Choose from ${WIRED_AGENTS.join(', ')}.${didYouMean(name, WIRED_AGENTS)}`,
    );
  }
  const [command, ...args] = binary(workspace, 'ctx');
  return settings({ command, args: [...args, 'mcp'] }, workspace);
}

export function unwireAgents(undoing: Undoing, workspace: Workspace): void {
  const { edits } = undoing;
  for (const setting of WIRED_AGENTS.flatMap((name) => settingsOf(name, workspace))) {
    const { file, keys } = setting;
    if (!edits.exists(file)) continue;
    if (setting.kind === 'toml-table') {
      const table = new RegExp(
        `(^\\r?\\n)?^\\[${keys.join('\\.')}\\]\\r?\\n(\\w+ = .*\\r?\\n?)*`,
        'm',
      );
      undoing.editText(file, (text) => text.replace(table, ''));
    } else if (setting.kind === 'item') {
      undoing.dropItems(
        file,
        keys,
        (item) => setting.present.test(JSON.stringify([item])) && !holdsOthers(item),
      );
    } else if (setting.kind === 'name')
      undoing.restoreName(file, keys, setting.usual, setting.value);
    else if (keys.includes('ctx')) undoing.drop(file, keys);
    else if (isDeepStrictEqual(edits.value(file, keys), setting.value))
      undoing.dropAdded(file, keys);
  }
}

/** A group of hooks to which a person has added is theirs. */
function holdsOthers(item: unknown): boolean {
  return asArray(asObject(item).hooks).length > 1;
}

function apply(edits: Edits, setting: Setting): void {
  const { file, keys } = setting;
  switch (setting.kind) {
    case 'value':
      edits.set(file, keys, edits.value(file, keys) ?? setting.value);
      break;
    case 'item': {
      const isThere = setting.present.test(JSON.stringify(asArray(edits.value(file, keys))));
      edits.include(file, keys, isThere ? [] : [setting.value]);
      break;
    }
    case 'name': {
      const names = asStrings(edits.value(file, keys) ?? setting.usual);
      if (!names.includes(setting.value)) edits.set(file, keys, [...names, setting.value]);
      break;
    }
    case 'toml-table':
      addTable(edits, file, keys, setting.value);
  }
}

function addTable(edits: Edits, file: string, keys: string[], entries: object): void {
  const read = (): unknown => {
    try {
      return keys.reduce<unknown>(
        (table, key) => asObject(table)[key],
        parseToml(edits.text(file)),
      );
    } catch (error) {
      throw new InputError(
        `${file}:${String(asObject(error).line)}: ${messageOf(error).split('\n')[0]}`,
      );
    }
  };
  const table = [
    `[${keys.join('.')}]`,
    ...Object.entries(entries).map(
      ([key, value]) => `${key} = ${JSON.stringify(value).replaceAll('","', '", "')}`,
    ),
  ];
  edits.appendLines(
    file,
    edits.exists(file) ? ['', ...table] : table,
    read() === undefined ? /(?!)/ : /^/,
  );
  // An inline `key = { … }` cannot be extended by a table, which shows here.
  read();
}
