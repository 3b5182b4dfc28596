/** Puts the stacks' skills where each agent looks. They are links, so that an edit there is an edit of the stack. */

import { mkdirSync, readdirSync, symlinkSync, unlinkSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { SKILL_FOLDERS } from '@ctxgraph/agents';
import {
  exists,
  foldersUp,
  hasCode,
  isInside,
  isTextLink,
  joinPath,
  leavesWorkspace,
  linkAt,
  noteChange,
  pathWithin,
  printable,
  realPathOf,
  relativePath,
  sortedUnique,
  STACKS_FOLDER,
  statAt,
  toWorkspacePath,
  writeAtomically,
  type Workspace,
} from '@ctxgraph/workspace';
import { stackFolder } from './local-copy';

interface Report {
  lines: string[];
  warnings: string[];
}

/**
 * A later stack wins, and the workspace's own skill wins over all.
 * @param synced the stacks in the lock, with those that have just left the config.
 */
export function linkSkills(workspace: Workspace, synced: string[], report: Report): void {
  const { root, config, files } = workspace;
  const wanted = new Map(config.stacks.flatMap(({ name }) => skillsOf(workspace, name)));
  const stacks = [...synced, ...config.stacks.map(({ name }) => name)];
  const seen = new Set<string>();
  for (const place of SKILL_FOLDERS) {
    const folder = toWorkspacePath(root, realPathOf(join(root, place)));
    if (leavesWorkspace(folder) || isInside(STACKS_FOLDER, folder) || seen.has(folder)) continue;
    seen.add(folder);
    const obstacle = [...foldersUp(folder)].find(
      (path) => statAt(join(root, path))?.isDirectory() === false,
    );
    if (obstacle !== undefined) {
      if (wanted.size > 0)
        report.warnings.push(
          `No skill is linked in ${place}, since ${obstacle} is a file. Move it.`,
        );
      continue;
    }

    for (const name of sortedUnique([...namesIn(join(root, folder)), ...wanted.keys()])) {
      const [link, target] = [joinPath(folder, name), wanted.get(name)];
      const present = ourTarget(root, folder, name, stacks);
      const isTaken =
        linkAt(join(root, link)) !== undefined ||
        exists(join(root, link)) ||
        files.absent.sparse.some((path) => path === link || isInside(link, path));
      if (present === target || (isTaken && present === undefined)) continue;
      const shown = printable(`${place}/${name}`);
      const text = target === undefined ? undefined : relativePath(folder, target);
      if (setLink(join(root, link), text, isTaken))
        report.lines.push(`${target === undefined ? 'unlinked' : 'linked'}: ${shown}`);
      else
        report.warnings.push(`${shown} could not be linked. On Windows, turn on Developer Mode.`);
    }
  }
}

function namesIn(absolute: string): string[] {
  return statAt(absolute)?.isDirectory() ? readdirSync(realPathOf(absolute)) : [];
}

/** The name and the folder of each. One that a sparse checkout leaves out still needs its link. */
function skillsOf({ root, files }: Workspace, stack: string): [string, string][] {
  const folder = joinPath(stackFolder(stack), 'skills');
  const leftOut = files.absent.sparse
    .filter((path) => isInside(folder, path))
    .flatMap((path) => /^([^/]+)\/SKILL\.md$/.exec(pathWithin(folder, path))?.[1] ?? []);
  const present = namesIn(join(root, folder)).filter((name) =>
    exists(join(root, folder, name, 'SKILL.md')),
  );
  return [...present, ...leftOut].map((name) => [name, joinPath(folder, name)]);
}

/** Where a link leads, if it is one that we make: relative, and to a stack's skill of its own name. */
function ourTarget(
  root: string,
  folder: string,
  name: string,
  stacks: string[],
): string | undefined {
  const text = linkAt(join(root, folder, name));
  if (text === undefined || isAbsolute(text)) return undefined;
  const target = toWorkspacePath(root, resolve(root, folder, text));
  return stacks.some((stack) => target === joinPath(stackFolder(stack), 'skills', name))
    ? target
    : undefined;
}

/**
 * @param target `undefined` to remove the link.
 * @returns `false` if the system makes no links.
 */
function setLink(absolute: string, target: string | undefined, isThere: boolean): boolean {
  // Git goes on holding such a file as a link.
  if (target !== undefined && isTextLink(absolute)) return writeAtomically(absolute, target);
  if (isThere) {
    unlinkSync(absolute);
    noteChange(absolute);
  }
  if (target === undefined) return true;
  try {
    mkdirSync(resolve(absolute, '..'), { recursive: true });
    symlinkSync(target, absolute, 'dir');
    noteChange(absolute);
    return true;
  } catch (error) {
    if (hasCode(error, 'EPERM', 'EACCES', 'ENOSYS', 'ENOTSUP', 'EISDIR')) return false;
    throw error;
  }
}
