/** Takes the hook and the MCP server out of each agent's settings. */

import { STARTER } from '@ctxgraph/agents';
import { asArray, asObject, type Workspace } from '@ctxgraph/workspace';
import { tableAt } from './toml-table';
import type { Undoing } from './undoing';
import { settingsOf, WIRED_AGENTS } from './wire-agents';
import { unwireSkill } from './wire-skill';

export function unwireAgents(undoing: Undoing, workspace: Workspace): void {
  const { edits } = undoing;
  if (edits.exists(STARTER)) edits.remove(STARTER);
  unwireSkill(edits);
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
