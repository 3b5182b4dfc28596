/** Scripts, targets and tasks that git once had, and that are gone. With that proof, the wording does not matter. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Graph } from '@ctxgraph/graph';
import { closure } from '@ctxgraph/workspace';
import type { Commit } from '../history/ask-git';
import { namesIn, type FormerName } from '../history/former-names';
import type { Past } from '../history/past';
import { OWN_COMMAND } from '../spelling/in-shell';

export interface GoneName extends FormerName {
  /** What it is called today, if that is known. */
  newName: string | undefined;
}

/**
 * @param manifests the files that may define the name, nearest first.
 * @param wasMeant whether the instructions had the command before a change.
 */
export function goneName(
  { workspace: { files } }: Graph,
  past: Past,
  manifests: string[],
  name: string,
  wasMeant: (commit: Commit) => boolean,
): GoneName | undefined {
  const has = (path: string, key: string): boolean =>
    files.has(path) && namesIn(path, files.read(path))?.has(key) === true;
  const living = manifests.findIndex((path) => has(path, name));
  for (const path of living < 0 ? manifests : manifests.slice(0, living)) {
    const former = past.formerName(path, name);
    if (!former || (living >= 0 && !wasMeant(former.commit))) continue;
    const successors = closure([name], (each) =>
      has(path, each) ? [] : [past.formerName(path, each)?.renamedTo ?? []].flat(),
    );
    return { ...former, newName: [...successors].find((each) => has(path, each)) };
  }
  return undefined;
}

/** Without `run`, such a name starts a binary or a command of the tool, script or not. */
export function needsNoScript({ workspace }: Graph, name: string): boolean {
  return (
    OWN_COMMAND.test(name) ||
    workspace.manifest?.dependencies.has(name) === true ||
    existsSync(join(workspace.root, 'node_modules/.bin', name))
  );
}

/** As in `"changeset": "changeset"`, where the binary stays when the script goes. */
export function onlyStartedBinary({ name, value }: FormerName): boolean {
  return `${value.slice(1, -1)} `.startsWith(`${name} `);
}
