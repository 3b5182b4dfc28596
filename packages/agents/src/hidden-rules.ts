/** Rules that an agent stops reading once an `AGENTS.md` stands beside them. */

import { withoutBlockText } from '@ctxgraph/documents';
import { folderOf, nameOf } from '@ctxgraph/workspace';
import type { Obstacle } from './agent/agent';
import type { Instructions } from './agent/instructions';
import { agentsInUse } from './clients/list';

export type HiddenRules = Obstacle & { file: string; subject: string };

/** @param documents paths of `AGENTS.md` files that exist. */
export function hiddenRules(instructions: Instructions, documents: string[]): HiddenRules[] {
  const agents = agentsInUse(instructions.workspace);
  const written = (path: string): string => withoutBlockText(instructions.load(path).text);
  const isLost = (path: string, document: string): boolean => {
    const kept = written(document);
    // An AGENTS.md that names the file sends the agent there.
    return (
      !kept.includes(nameOf(path)) && rulesIn(written(path)).some((line) => !kept.includes(line))
    );
  };
  return documents.flatMap((document) =>
    agents.flatMap(({ name, title, fallbacks }) => {
      if (!fallbacks) return [];
      const { paths, fix } = fallbacks(instructions, folderOf(document));
      return paths
        .filter((path) => isLost(path, document))
        .map((file): HiddenRules => ({
          rule: 'not-loaded',
          severity: 'warning',
          file,
          line: 1,
          message: `${title} does not read it, because of ${document}.`,
          fix,
          subject: name,
        }));
    }),
  );
}

/** The lines that are no heading, no comment and no pointer to `AGENTS.md`. */
function rulesIn(text: string): string[] {
  return text
    .replace(/<!--[^]*?-->/g, '')
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('#') && !line.includes('AGENTS.md'));
}
