import type { Agent } from '../agent';
import { claude } from './claude';
import { codex } from './codex';
import { copilot } from './copilot';
import { cursor } from './cursor';
import { gemini } from './gemini';
import { opencode } from './opencode';

/** In the order in which reports name them. */
export const AGENTS: Agent[] = [codex, claude, gemini, opencode, cursor, copilot];
