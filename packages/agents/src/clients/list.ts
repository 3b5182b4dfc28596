import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Workspace } from '@ctxgraph/workspace';
import type { Agent } from '../agent/agent';
import { claude } from './claude';
import { codex } from './codex';
import { copilot } from './copilot';
import { cursor } from './cursor';
import { gemini } from './gemini';
import { opencode } from './opencode';

/** In the order in which reports name them. */
export const AGENTS: Agent[] = [codex, claude, gemini, opencode, cursor, copilot];

export const SKILL_FOLDERS = [...new Set(AGENTS.map(({ skills }) => skills))];

/** Those whose settings or instructions the repository has. */
export function agentsInUse({ root, files }: Workspace): Agent[] {
  return AGENTS.filter(({ signs = [] }) =>
    signs.some((path) => files.has(path) || existsSync(join(root, path))),
  );
}
