/** Registers the hook and the MCP server with each agent, in the workspace's own settings. */

import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import {
  AGENTS,
  agentsInUse,
  isStarterText,
  STARTER,
  starterText,
  withFinder,
  type Setting,
} from '@ctxgraph/agents';
import { capped } from '@ctxgraph/documents';
import { isFixture, isSampleFolder, projectRootsOf } from '@ctxgraph/graph';
import {
  asArray,
  didYouMean,
  folderOf,
  globMatcher,
  groupBy,
  InputError,
  type Workspace,
} from '@ctxgraph/workspace';
import type { Edits } from './edits';
import { installedName } from './installed';
import { InitRecord } from './record';
import { renewFirstRelease, renewStart } from './renew-agents';
import { namesOurInternals } from './signs';
import { stampOfScript } from './stamp';
import { addTable, tomlValue } from './toml-table';
import { wireSkill } from './wire-skill';

export const WIRED_AGENTS = AGENTS.filter(({ settings }) => settings).map(({ name }) => name);

/**
 * @param names none for those whose settings the repository has.
 * @param isRootOnly whether to add nothing to the projects' folders. What is there is still renewed.
 */
export function wireAgents(
  edits: Edits,
  workspace: Workspace,
  names: string[],
  isRootOnly = false,
): void {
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
  const settings = fitToLinks(
    edits,
    chosen.flatMap((name) => settingsOf(name, workspace)),
  );
  const atRoot = new Set(
    chosen.flatMap((name) => settingsOf(name, workspace, [])).map(({ file }) => file),
  );
  const isWanted = ({ file }: Setting): boolean => !isRootOnly || atRoot.has(file);
  const declared = [...(manifest?.dependencies.keys() ?? [])];
  const name =
    installedName(root, declared) ?? (declared.includes('ctxgraph') ? 'ctxgraph' : 'ctx');
  edits.soThat('agents find ctx under any package manager', () => {
    setFile(edits, STARTER, starterText(name), isStarterText(edits.text(STARTER)));
  });
  // Where ctx has a record, or never ran, an entry in the first release's form is a person's.
  const { isIncomplete } = new InitRecord(edits);
  // An earlier starter that was edited, and so stays, may run only through the commands that it came with.
  const isStarterCurrent = isStarterText(edits.text(STARTER));
  for (const setting of settings) {
    edits.soThat("it starts ctx in today's way", () => {
      if (isIncomplete) renewFirstRelease(edits, setting);
      if (isStarterCurrent) renewStart(edits, setting);
    });
    if (isWanted(setting))
      edits.soThat(reasonFor(setting), () => {
        apply(edits, setting);
      });
  }
  edits.soThat('you can ask your agent to "adopt this repository"', () => {
    wireSkill(
      edits,
      workspace,
      AGENTS.filter((agent) => chosen.includes(agent.name)),
    );
  });
  const unshared = [
    ...new Set([STARTER, ...settings.filter(isWanted).map(({ file }) => file)]),
  ].filter((path) => files.isIgnored(path));
  if (unshared.length > 0)
    edits.notes.push(
      `Git ignores ${capped(unshared, 3)}, so other clones and worktrees will lack that.`,
    );
  const perProject = AGENTS.filter((agent) => chosen.includes(agent.name) && agent.projectSettings);
  if (!settings.every(isWanted))
    edits.notes.push(
      `Start ${perProject.map(({ title }) => title).join(' and ')} at the root: in a project's folder, the hook does not run.`,
    );
  if (chosen.includes('codex'))
    edits.notes.push('Codex runs the hooks and the server once you trust them and the project.');
}

/** @param roots the projects that get settings of their own, where the agent needs those. */
export function settingsOf(
  name: string,
  workspace: Workspace,
  roots = projectRootsOf(workspace),
): Setting[] {
  const { settings, projectSettings } = AGENTS.find((agent) => agent.name === name) ?? {};
  if (!settings) {
    throw new InputError(
      `Unknown agent "${name}". Choose from ${WIRED_AGENTS.join(', ')}.${didYouMean(name, WIRED_AGENTS)}`,
    );
  }
  const isExcluded = globMatcher(workspace.config.exclude.projects);
  const folders = [...new Set(roots)].filter(
    (root) =>
      root !== '.' &&
      !isExcluded(root) &&
      !isSampleFolder(`${folderOf(root)}/`) &&
      !isFixture(root),
  );
  return [...settings(workspace), ...folders.flatMap((folder) => projectSettings?.(folder) ?? [])];
}

/** No one path to the starter is right in a file that links make the settings of several folders or agents. */
function fitToLinks(edits: Edits, settings: Setting[]): Setting[] {
  const byFile = groupBy(settings, ({ file }) => edits.real(file));
  return settings.map((setting) =>
    byFile.get(edits.real(setting.file))?.some(({ file }) => file !== setting.file)
      ? ({ ...setting, value: withFinder(setting.value) } as Setting)
      : setting,
  );
}

function reasonFor({ kind, keys }: Setting): string {
  if (kind === 'name') return 'the agent reads AGENTS.md';
  return keys.includes('ctx')
    ? 'the agent can ask ctx questions'
    : 'the agent is told what its edits reach';
}

/** @param isOutdated whether the file's text is another of ours. */
function setFile(edits: Edits, path: string, wanted: string, isOutdated = false): void {
  const text = edits.text(path);
  const isCurrent = stampOfScript(text) === stampOfScript(wanted);
  const isReplaced = !isCurrent && (isOutdated || text.trim() === '');
  edits.change(path, () => (isReplaced ? wanted : text));
  if (!isCurrent && !isReplaced)
    edits.notes.push(
      `${path} has your edits, so it was not renewed. To renew it, move it away and run this again.`,
    );
}

function apply(edits: Edits, setting: Setting): void {
  const { file, keys } = setting;
  switch (setting.kind) {
    case 'file':
      setFile(
        edits,
        file,
        setting.value,
        stampOfScript(String(withFinder(edits.text(file)))) === stampOfScript(setting.value),
      );
      break;
    case 'value': {
      const present = edits.value(file, keys);
      edits.set(file, keys, present ?? setting.value);
      if (keys.includes('ctx')) noteNamesake(edits, setting, present);
      break;
    }
    case 'item': {
      const items = asArray(edits.value(file, keys));
      edits.include(file, keys, setting.present.test(JSON.stringify(items)) ? [] : [setting.value]);
      break;
    }
    case 'name': {
      const present = edits.value(file, keys) ?? setting.usual;
      if (typeof present !== 'string') edits.include(file, keys, [setting.value]);
      else if (present !== setting.value) edits.set(file, keys, [present, setting.value]);
      break;
    }
    case 'toml-table':
      noteNamesake(edits, setting, tomlValue(file, edits.text(file), keys));
      addTable(edits, file, keys, setting.value);
  }
}

function noteNamesake(edits: Edits, { file }: Setting, server: unknown): void {
  const note = `${file} has a server of yours named "ctx", so ours was not added. Rename yours to get both.`;
  const isOther =
    server != null && !namesOurInternals(server) && !JSON.stringify(server).includes('"ctx","mcp"');
  if (isOther && !edits.notes.includes(note)) edits.notes.push(note);
}
