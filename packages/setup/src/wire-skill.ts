/** Installs the skill where each agent finds it. Text outside its block is the user's, and so is a block that they edited. */

import { AGENTS, type Agent } from '@ctxgraph/agents';
import { markdownTools, skippedBy } from '@ctxgraph/documents';
import { OUR_SKILL } from '@ctxgraph/knowledge';
import { binaryAnywhere, shellLine, type Workspace } from '@ctxgraph/workspace';
import type { Edits } from './edits';
import { SKILL_MATTER, skillText } from './skill-text';
import { stampOf } from './stamp';
import type { Undoing } from './undoing';

const BLOCK = /<!-- ctx:skill (\w+) -->([^]*)<!-- \/ctx:skill -->/;
/** Prettier wraps front matter too, and not every agent reads a description of several lines. */
const UNWRAPPED_MATTER = SKILL_MATTER.replace(/^description:/m, '# prettier-ignore\n$&');

export function wireSkill(edits: Edits, workspace: Workspace, agents: Agent[]): void {
  const prose = skillText(shellLine(binaryAnywhere(workspace, 'ctx')));
  const toolsAgainst = markdownTools(workspace);
  for (const path of pathsFor(agents)) {
    const tools = toolsAgainst(path, '');
    const text = skippedBy(tools, prose);
    const block = `<!-- ctx:skill ${stampOf(text)} -->\n\n${text}\n\n<!-- /ctx:skill -->`;
    const matter = tools.includes('prettier') ? UNWRAPPED_MATTER : SKILL_MATTER;
    const present = edits.text(path);
    const [, stamp] = BLOCK.exec(present) ?? [];
    if (present === '') edits.change(path, () => `${matter}\n\n${block}\n`);
    else if (stamp === stampOf(text)) edits.change(path, () => present);
    else if (isUntouched(present))
      edits.change(path, () =>
        present.replace(BLOCK, () =>
          present.includes('\r\n') ? block.replaceAll('\n', '\r\n') : block,
        ),
      );
    else
      edits.notes.push(
        `${path} has your edits, so it was not renewed. To renew it, save your edits, delete it, run this again, and put them below its last marker.`,
      );
  }
}

export function unwireSkill(undoing: Undoing): void {
  const { edits } = undoing;
  for (const path of pathsFor(AGENTS)) {
    const text = edits.text(path);
    if (!BLOCK.test(text)) continue;
    if (
      isUntouched(text) &&
      [SKILL_MATTER, UNWRAPPED_MATTER].map(stampOf).includes(stampOf(text.replace(BLOCK, '')))
    )
      undoing.dropFile(path);
    else undoing.leave('edited', path);
  }
}

function pathsFor(agents: Agent[]): string[] {
  return [...new Set(agents.map(({ skills }) => `${skills}/${OUR_SKILL}/SKILL.md`))];
}

function isUntouched(text: string): boolean {
  const [, stamp, body = ''] = BLOCK.exec(text) ?? [];
  return stamp === stampOf(body);
}
