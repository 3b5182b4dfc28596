/** Registers the hook and the MCP server with each agent, in the workspace's own settings. */

import { existsSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { AGENTS, OUR_HOOK, STARTER, starterText, type Setting } from '@ctxgraph/agents';
import { capped } from '@ctxgraph/documents';
import { isFixture, isSampleFolder, projectRootsOf } from '@ctxgraph/graph';
import {
  asArray,
  asObject,
  asStrings,
  didYouMean,
  folderOf,
  globMatcher,
  InputError,
  messageOf,
  type Workspace,
} from '@ctxgraph/workspace';
import { parse as parseToml } from 'smol-toml';
import type { Edits } from './edits';
import { installedName } from './installed';
import { valueAt } from './json-edit';
import type { Undoing } from './undoing';

export const WIRED_AGENTS = AGENTS.filter(({ settings }) => settings).map(({ name }) => name);

/** @param names none for those whose settings the repository has. */
export function wireAgents(edits: Edits, workspace: Workspace, names: string[]): void {
  const { root, files, manifest } = workspace;
  if (root === realpathSync(homedir())) {
    throw new InputError(
      'This workspace is your home folder, where settings apply to every project. ctx does not edit those.',
    );
  }
  const used = AGENTS.filter(({ signs = [] }) =>
    signs.some((path) => files.has(path) || existsSync(join(root, path))),
  );
  const chosen = names.length > 0 ? names : used.map(({ name }) => name);
  if (chosen.length === 0)
    throw new InputError(
      `This repository has no agent's settings. Name some: --agents ${WIRED_AGENTS.join()}`,
    );
  const settings = chosen.flatMap((name) => settingsOf(name, workspace));
  const declared = [...(manifest?.dependencies.keys() ?? [])];
  const name =
    installedName(root, declared) ?? (declared.includes('ctxgraph') ? 'ctxgraph' : 'ctx');
  edits.change(STARTER, () => starterText(name));
  for (const setting of settings) apply(edits, setting);
  const unshared = [...new Set([STARTER, ...settings.map(({ file }) => file)])].filter((path) =>
    files.isIgnored(path),
  );
  if (unshared.length > 0)
    edits.notes.push(
      `Git ignores ${capped(unshared, 3)}, so other clones and worktrees will lack that.`,
    );
  if (chosen.includes('codex'))
    edits.notes.push('Codex runs the hooks and the server once you trust them and the project.');
}

export function settingsOf(name: string, workspace: Workspace): Setting[] {
  const { settings, projectSettings } = AGENTS.find((agent) => agent.name === name) ?? {};
  if (!settings) {
    throw new InputError(
      `Unknown agent "${name}". Choose from ${WIRED_AGENTS.join(', ')}.${didYouMean(name, WIRED_AGENTS)}`,
    );
  }
  const isExcluded = globMatcher(workspace.config.exclude.projects);
  const folders = [...new Set(projectRootsOf(workspace))].filter(
    (root) =>
      root !== '.' &&
      !isExcluded(root) &&
      !isSampleFolder(`${folderOf(root)}/`) &&
      !isFixture(root),
  );
  return [...settings(workspace), ...folders.flatMap((folder) => projectSettings?.(folder) ?? [])];
}

export function unwireAgents(undoing: Undoing, workspace: Workspace): void {
  const { edits } = undoing;
  if (edits.exists(STARTER)) edits.remove(STARTER);
  // Backwards, so that a file's `version` goes only when all else has gone.
  for (const setting of WIRED_AGENTS.flatMap((name) => settingsOf(name, workspace)).reverse()) {
    const { file, keys } = setting;
    if (!edits.exists(file)) continue;
    if (setting.kind === 'file') edits.remove(file);
    else if (setting.kind === 'toml-table') {
      undoing.editText(file, (text) => text.replace(tableAt(keys), ''));
    } else if (setting.kind === 'item') {
      undoing.dropItems(
        file,
        keys,
        (item) => setting.present.test(JSON.stringify([item])) && !holdsOthers(item),
      );
    } else if (setting.kind === 'name')
      undoing.restoreName(file, keys, setting.usual, setting.value);
    else if (keys.includes('ctx')) undoing.drop(file, keys);
    else if (Object.keys(edits.json(file)).length === 1) undoing.dropAdded(file, keys);
  }
}

/** A group of hooks to which a person has added is theirs. */
function holdsOthers(item: unknown): boolean {
  return asArray(asObject(item).hooks).length > 1;
}

/** The first release started the server through the package manager. */
function isFormerServer(server: unknown): boolean {
  const { command, args } = asObject(server);
  return /^(npx --no-install|pnpm exec|yarn|bun run) ctx mcp( --cwd \$\{workspaceFolder\})?$/.test(
    [...asStrings(command), ...asStrings(args)].join(' '),
  );
}

function tableAt(keys: string[]): RegExp {
  return new RegExp(`(^\\r?\\n)?^\\[${keys.join('\\.')}\\]\\r?\\n(\\w+ = .*\\r?\\n?)*`, 'm');
}

function apply(edits: Edits, setting: Setting): void {
  const { file, keys } = setting;
  switch (setting.kind) {
    case 'file':
      edits.change(file, () => setting.value);
      break;
    case 'value': {
      const present = edits.value(file, keys);
      if (isFormerServer(present))
        for (const [key, value] of Object.entries(asObject(setting.value))) {
          const isOurs = key === 'command' || key === 'args' || !(key in asObject(present));
          if (isOurs) edits.set(file, [...keys, key], value);
        }
      else edits.set(file, keys, present ?? setting.value);
      break;
    }
    case 'item': {
      const items = asArray(edits.value(file, keys));
      edits.include(file, keys, setting.present.test(JSON.stringify(items)) ? [] : [setting.value]);
      const command = valueAt(setting.value, ['hooks', 0, 'command']);
      items.forEach((item, index) => {
        asArray(asObject(item).hooks).forEach((hook, place) => {
          if (OUR_HOOK.test(String(asObject(hook).command)))
            edits.set(file, [...keys, index, 'hooks', place, 'command'], command);
        });
      });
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
  if (isFormerServer(read()))
    edits.change(file, (text) =>
      text.replace(tableAt(keys), (old) =>
        old.replace(
          /^(command|args) = .*[^,[\s]$/gm,
          (line, key: string) => table.find((entry) => entry.startsWith(`${key} =`)) ?? line,
        ),
      ),
    );
  edits.appendLines(
    file,
    edits.exists(file) ? ['', ...table] : table,
    read() === undefined ? /(?!)/ : /^/,
  );
  // An inline `key = { … }` cannot be extended by a table, which shows here.
  read();
}
