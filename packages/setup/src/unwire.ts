/** Undoes what `ctx init` does in any workspace. Nx's and Turborepo's part stands with them. */

import { projectRootsOf } from '@ctxgraph/graph';
import { joinPath, type Workspace } from '@ctxgraph/workspace';
import { unignoreCaches } from './ignore-caches';
import { foreignLines, hasSection, withoutSection } from './sections';
import type { Undoing } from './undoing';
import { unwireAgents } from './unwire-agents';
import { unwireGitHook } from './wire-git-hook';
import { unwirePublishing } from './wire-publishing';

const ROOT_SCRIPTS = ['ctx index', 'ctx task root'];
const PACKAGE_SCRIPTS = ['ctx task package', 'yarn run -T ctx task package'];

export async function unwireShared(undoing: Undoing, workspace: Workspace): Promise<void> {
  const { nxJson, turboTasks } = workspace.tooling;
  if (turboTasks) undoing.drop('package.json', ['scripts', 'agents-check'], ['ctx check']);
  for (const folder of new Set(['.', ...projectRootsOf(workspace)])) {
    const scripts = folder === '.' ? ROOT_SCRIPTS : PACKAGE_SCRIPTS;
    undoing.drop(joinPath(folder, 'package.json'), ['scripts', 'agents-md'], scripts);
    unwirePublishing(undoing, folder);
  }
  for (const path of ['.gitattributes', '.nxignore', '.gitignore']) dropSection(undoing, path);
  if (nxJson ?? turboTasks) unignoreCaches(undoing);
  unwireAgents(undoing, workspace);
  await unwireGitHook(undoing, workspace);
}

function dropSection(undoing: Undoing, path: string): void {
  const text = undoing.edits.text(path);
  if (!hasSection(text)) return;
  const theirs = foreignLines(text);
  if (theirs) undoing.edits.change(path, () => withoutSection(text, theirs));
  if (theirs?.length !== 0) undoing.leave('edited', path, ['lines in the section of ctx']);
}
