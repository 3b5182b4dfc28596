/** Takes the hook and the MCP server out of each agent's settings. */

import { FORMER_HOOKS, isStarterText, STARTER, withFinder, type Setting } from '@ctxgraph/agents';
import { asArray, asObject, type Workspace } from '@ctxgraph/workspace';
import { unlessMalformed } from './meaning';
import { startsAlike } from './renew-agents';
import { isFormerServer, namesOurInternals } from './signs';
import { stampOfScript } from './stamp';
import { tomlValue, withoutTable } from './toml-table';
import type { Undoing } from './undoing';
import { settingsOf, WIRED_AGENTS } from './wire-agents';
import { unwireSkill } from './wire-skill';

export function unwireAgents(undoing: Undoing, workspace: Workspace): void {
  const { edits } = undoing;
  unwireSkill(undoing);
  const settings = WIRED_AGENTS.flatMap((name) => settingsOf(name, workspace));
  // Through a link, one agent's file may hold another's form of an entry.
  const formsAt = ({ file, keys }: Setting): unknown[] =>
    settings
      .filter((other) => other.keys.join() === keys.join())
      .filter((other) => edits.real(other.file) === edits.real(file))
      .map(({ value }) => value);
  // Backwards, so that a file's `version` goes only when all else has gone.
  for (const setting of settings.toReversed())
    if (edits.exists(setting.file)) undo(undoing, setting, formsAt(setting));

  if (!edits.exists(STARTER)) return;
  if (!isStarterText(edits.text(STARTER))) undoing.leave('edited', STARTER);
  else if (settings.some(({ file }) => edits.text(file).includes(STARTER)))
    undoing.leave('needed', STARTER);
  else undoing.dropFile(STARTER);
}

function undo(undoing: Undoing, setting: Setting, forms: unknown[]): void {
  const { edits } = undoing;
  const { file, keys } = setting;
  switch (setting.kind) {
    case 'file':
      if (stampOfScript(String(withFinder(edits.text(file)))) === stampOfScript(setting.value))
        undoing.dropFile(file);
      else undoing.leave('edited', file);
      break;
    case 'item': {
      const known = [...forms, ...formerHooks(setting.value)];
      undoing.dropItems(file, keys, (item) => known.some((form) => startsAlike(form, item)));
      break;
    }
    case 'name':
      undoing.dropName(file, keys, setting.usual, setting.value);
      break;
    case 'value':
      if (keys.includes('ctx')) {
        const server = edits.value(file, keys);
        const isOurs = forms.some((form) => startsAlike(form, server));
        undoing.drop(file, keys, isOurs ? [server] : formerServer(server));
      } else if (Object.keys(edits.json(file)).length === 1 && edits.isChanged(file))
        undoing.drop(file, keys, forms);
      break;
    case 'toml-table':
      dropTable(undoing, setting);
  }
}

function dropTable(undoing: Undoing, { file, keys, value }: Setting): void {
  const { edits } = undoing;
  const table = tomlValue(file, edits.text(file), keys);
  const isExact = [value, ...formerServer(table)].some((form) =>
    startsAlike(form, { ...asObject(table) }),
  );
  const rest = isExact ? withoutTable(file, edits.text(file), keys) : undefined;
  const isIn = (text = ''): boolean =>
    unlessMalformed(() => tomlValue(file, text, keys)) !== undefined;
  if (rest === undefined) {
    if (namesOurInternals(table)) undoing.leave('edited', file, keys);
  } else if (undoing.owns([file, ...keys], table, isIn)) edits.change(file, () => rest);
}

/** The server as the first release wrote it, if that is what stands there. */
function formerServer(server: unknown): unknown[] {
  const { command, args } = asObject(server);
  return isFormerServer(server) ? [{ command, args }] : [];
}

/** A group of hooks as the first release wrote it. */
function formerHooks(group: unknown): unknown[] {
  const [hook] = asArray(asObject(group).hooks);
  return hook === undefined
    ? []
    : FORMER_HOOKS.map((command) => ({
        ...asObject(group),
        hooks: [{ ...asObject(hook), command }],
      }));
}
