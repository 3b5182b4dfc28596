/** Registers the hook and the MCP server with each agent, in the workspace's own settings. */

import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import {
  AGENTS,
  agentsInUse,
  OUR_HOOK,
  STARTER,
  starterText,
  type Setting,
} from '@ctxgraph/agents';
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
  type Workspace,
} from '@ctxgraph/workspace';
import type { Edits } from './edits';
import { installedName } from './installed';
import { valueAt } from './json-edit';
import { addTable, replaceEntries, tomlValue } from './toml-table';
import { wireSkill } from './wire-skill';

export const WIRED_AGENTS = AGENTS.filter(({ settings }) => settings).map(({ name }) => name);

/** @param names none for those whose settings the repository has. */
export function wireAgents(edits: Edits, workspace: Workspace, names: string[]): void {
  const { root, files, manifest } = workspace;
  if (root === realpathSync(homedir())) {
    throw new InputError(
      'This workspace is your home folder, where settings apply to every project. ctx does not edit those.',
    );
  }
  const chosen = names.length > 0 ? names : agentsInUse(workspace).map(({ name }) => name);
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
  wireSkill(
    edits,
    workspace,
    AGENTS.filter((agent) => chosen.includes(agent.name)),
  );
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

/** The first release started the server through the package manager. */
function isFormerServer(server: unknown): boolean {
  const { command, args } = asObject(server);
  return /^(npx --no-install|pnpm exec|yarn|bun run) ctx mcp( --cwd \$\{workspaceFolder\})?$/.test(
    [...asStrings(command), ...asStrings(args)].join(' '),
  );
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
    case 'toml-table': {
      const { command, args } = setting.value;
      if (isFormerServer(tomlValue(edits, file, keys)))
        replaceEntries(edits, file, keys, { command, args });
      addTable(edits, file, keys, setting.value);
    }
  }
}
