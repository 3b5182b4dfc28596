/** Puts the stacks' skills where each agent looks. They are links, so that an edit there is an edit of the stack. */

import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  symlinkSync,
  unlinkSync,
} from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { SKILL_FOLDERS } from '@ctxgraph/agents';
import {
  foldersUp,
  hasCode,
  isInside,
  leavesWorkspace,
  sortedUnique,
  STACKS_FOLDER,
  toWorkspacePath,
} from '@ctxgraph/workspace';
import { stackFolder } from './local-copy';
/**
 * @param stacks a later one wins, and the workspace's own skill wins over all.
 * @returns what changed.
 */
export function linkSkills(root: string, stacks: string[], warnings: string[]): string[] {
  const namesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder) : []);
  const wanted = new Map(
    stacks
      .map((name) => join(root, stackFolder(name), 'skills'))
      .flatMap((folder) =>
        namesIn(folder)
          .filter((name) => existsSync(join(folder, name, 'SKILL.md')))
          .map((name) => [name, join(folder, name)] as const),
      ),
  );
  return SKILL_FOLDERS.flatMap((place) => {
    const nearest =
      [...foldersUp(place)].map((folder) => join(root, folder)).find(existsSync) ?? root;
    if (leavesWorkspace(toWorkspacePath(root, realpathSync(nearest)))) return [];
    if (wanted.size > 0) mkdirSync(join(root, place), { recursive: true });
    if (!existsSync(join(root, place))) return [];

    const folder = realpathSync(join(root, place));
    return sortedUnique([...namesIn(folder), ...wanted.keys()]).flatMap((name) => {
      const [link, target] = [join(folder, name), wanted.get(name)];
      const stats = lstatSync(link, { throwIfNoEntry: false });
      const present = stats?.isSymbolicLink() ? resolve(folder, readlinkSync(link)) : undefined;
      const isOurs =
        present !== undefined && isInside(STACKS_FOLDER, toWorkspacePath(root, present));
      if ((stats && !isOurs) || present === target) return [];
      if (isOurs) unlinkSync(link);
      if (target === undefined) return `unlinked: ${place}/${name}`;
      try {
        symlinkSync(relative(folder, target), link, 'dir');
        return `linked: ${place}/${name}`;
      } catch (error) {
        if (!hasCode(error, 'EPERM')) throw error;
        warnings.push(`${place}/${name} could not be linked. On Windows, turn on Developer Mode.`);
        return [];
      }
    });
  });
}
