/** Answers an agent's hook event with facts for its context. */

import { readLanes } from '@ctxgraph/ask';
import { capped, workspaceSummary } from '@ctxgraph/documents';
import type { LoadGraph } from '@ctxgraph/graph';
import { scopesOf } from '@ctxgraph/knowledge';
import { asString, type JsonObject } from '@ctxgraph/workspace';
import { afterEdit, atStart, ownToSession } from './briefing';
import { AGENTS } from './clients/list';
import { HOOK_CHARACTERS } from './dialects';
import { Session } from './session';

export interface HookCall {
  event: JsonObject;
  cwd: string;
  /** Settings of the first release name none; the event then shows whose it is. */
  agent?: string | undefined;
}

/** @returns `undefined` if there is nothing to say. */
export async function answerHook(
  { event, cwd, agent: name }: HookCall,
  loadGraph: LoadGraph,
): Promise<object | undefined> {
  const named = AGENTS.filter((agent) => agent.name === (name ?? 'claude'));
  for (const agent of name === undefined ? [...named, ...AGENTS] : named) {
    const occasion = agent.hook?.read(event);
    if (!agent.hook || !occasion) continue;
    const graph = await loadGraph(cwd);
    const id = asString(event.session_id ?? event.sessionId ?? event.conversation_id);
    const isFresh = occasion.kind === 'start' && event.source !== 'resume';
    // A subagent has a context of its own.
    const own = occasion.kind === 'bare' ? undefined : id && id + (asString(event.agent_id) ?? '');
    const session = new Session(graph.workspace.root, own, isFresh);
    const scopes = await scopesOf(graph);
    const setting = { graph, scopes, lanes: readLanes(graph.workspace.root), agent, session, cwd };
    const parts =
      occasion.kind === 'edit'
        ? afterEdit(setting, occasion)
        : occasion.kind === 'bare' || id === undefined
          ? [...ownToSession(setting), workspaceSummary(graph, scopes)]
          : atStart(setting);
    for (const warning of session.save()) if (process.env.CTX_DEBUG) console.error(warning);
    const context = parts.filter(Boolean).join('\n\n');
    return context === '' ? undefined : agent.hook.answer(event, withinLimit(context));
  }
  return undefined;
}

function withinLimit(context: string): string {
  if (context.length <= HOOK_CHARACTERS) return context;
  const end = context.lastIndexOf('\n', HOOK_CHARACTERS - 300);
  const files = [...context.matchAll(/^(.*) holds these rules:$/gm)];
  const cut = files
    .filter((_, index) => (files[index + 1]?.index ?? Infinity) > end)
    .map(([, path = '']) => path);
  return `${context.slice(0, Math.max(0, end))}\n\nThis is cut here.${cut.length > 0 ? ` The rest of the rules is in ${capped(cut, 3)}.` : ''}`;
}
