/** The file through which an agent that will not read `AGENTS.md` by itself gets to it. */

import { outsideCode } from '@ctxgraph/knowledge';
import { nameOf, type Workspace } from '@ctxgraph/workspace';

export const BRIDGE = { name: 'CLAUDE.md', block: '@AGENTS.md' };

/** Claude Code reads no `AGENTS.md` at all once the root has a `CLAUDE.md`. */
export function wantsBridges({ config, files }: Workspace): boolean {
  if (config.claudeMd !== 'auto') return config.claudeMd;
  return files.namesIn('.').includes(BRIDGE.name) || files.namesIn('.claude').includes(BRIDGE.name);
}

export function isBridge({ path }: { path: string }): boolean {
  return nameOf(path) === BRIDGE.name;
}

export function importsAgents(text: string): boolean {
  const prose = text.replace(/<!--[^]*?-->/g, '').replace(/(?<!`)`[^`\n]+`/g, '');
  return outsideCode(prose, [...prose.matchAll(/(?<!\S)@(\.\/)?AGENTS\.md(?!\S)/g)]).length > 0;
}
