/** Registers the hook and the MCP server with each agent, in the workspace's own settings. */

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
