/** What the hooks and settings of several agents have in common. */

import { resolve } from 'node:path';
import {
  asStrings,
  foldersUp,
  isInside,
  joinPath,
  toWorkspacePath,
  type JsonObject,
  type Workspace,
} from '@ctxgraph/workspace';
import type { Setting } from './agent';
import { HOOK_CALL, SERVER } from './start';

export function hookSpecificAnswer(event: JsonObject, additionalContext: string): object {
  return { hookSpecificOutput: { hookEventName: event.hook_event_name, additionalContext } };
}

/** Hooks in the shape of Claude Code's, by event, each with its matcher if it has one. */
export function hookGroups(
  file: string,
  command: string,
  events: Record<string, string | null>,
  timeout = 30,
): Setting[] {
  const hooks = [{ type: 'command', command, timeout }];
  return Object.entries(events).map(([event, matcher]) =>
    hookIn(file, event, matcher === null ? { hooks } : { matcher, hooks }),
  );
}

export function hookIn(file: string, event: string, value: object): Setting {
  return { kind: 'item', file, keys: ['hooks', event], value, present: HOOK_CALL };
}

/** Most agents list their MCP servers in this shape. */
export function serverIn(file: string, server: object = SERVER): Setting {
  return { kind: 'value', file, keys: ['mcpServers', 'ctx'], value: server };
}

/** The files of a patch in the format of `apply_patch`. */
export function pathsInPatch(patch: unknown): string[] {
  const lines = asStrings(patch)
    .join('\n')
    .matchAll(/^\*\*\* (?:(?:Add|Update|Delete) File|Move to): (.+?)\s*$/gm);
  return [...lines].map(([, path = '']) => path);
}

/** Whether one of these absolute paths is under the nearest `AGENTS.md` of a folder, which reading it loads. */
export function hasReadNear({ root, files }: Workspace, folder: string, read: string[]): boolean {
  const nearest =
    [...foldersUp(folder)].find((step) => files.has(joinPath(step, 'AGENTS.md'))) ?? '.';
  return read.some((path) => isInside(nearest, toWorkspacePath(root, resolve(root, path))));
}

export function modelFlag(model: string | undefined): string[] {
  return model === undefined ? [] : ['--model', model];
}

/** The least that a client takes whole. */
export const HOOK_CHARACTERS = 9800;
