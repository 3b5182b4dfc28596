/** Undoes what `ctx init` does in any workspace. Nx's and Turborepo's part stands with them. */

import { projectRootsOf } from '@ctxgraph/graph';
import { asString, joinPath, type Workspace } from '@ctxgraph/workspace';
import { sectionLines, withoutSection } from './sections';
import type { Undoing } from './undoing';
import { unwireAgents } from './unwire-agents';
import { unwireGitHook } from './wire-git-hook';
import { isOurFile } from './wire-publishing';

const OUR_SCRIPT = /^(yarn run -T )?ctx (index|task (root|package))$/;

export async function unwireShared(undoing: Undoing, workspace: Workspace): Promise<void> {
  const { edits } = undoing;
  for (const folder of new Set(['.', ...projectRootsOf(workspace)])) {
    const manifest = joinPath(folder, 'package.json');
    const script = (name: string): string =>
      asString(edits.value(manifest, ['scripts', name])) ?? '';
    if (OUR_SCRIPT.test(script('agents-md'))) undoing.drop(manifest, ['scripts', 'agents-md']);
    if (script('agents-check') === 'ctx check')
      undoing.dropAdded(manifest, ['scripts', 'agents-check']);
    undoing.dropNegations(manifest, ['files']);
    undoing.editText(joinPath(folder, '.npmignore'), (text) =>
      // A person's lines would now hide `.gitignore` from npm, so the copies of its lines stay.
      withoutSection(text).trim() === '' ? withoutSection(text) : withoutOwnLines(text),
    );
  }
  for (const path of ['.gitattributes', '.nxignore', '.gitignore'])
    undoing.editText(path, withoutSection);
  undoing.editText('.gitignore', (text) => text.replace(/^\.ctx\/\r?\n/m, ''));
  unwireAgents(undoing, workspace);
  await unwireGitHook(undoing, workspace);
}

function withoutOwnLines(text: string): string {
  const copies = sectionLines(text).filter((line) => !isOurFile(line));
  return withoutSection(text, copies.map((line) => `${line}\n`).join(''));
}
