/** Answers an agent's hook event with facts for its context. */

import { consultRecord, placeOf, readLanes } from '@ctxgraph/ask';
import { capped } from '@ctxgraph/documents';
import { offersOf, type LoadGraph } from '@ctxgraph/graph';
import { scopesOf } from '@ctxgraph/knowledge';
import { asString, findRoot, withPrintableNames, type JsonObject } from '@ctxgraph/workspace';
import { HOOK_CHARACTERS } from './agent/dialects';
import { afterEdit, atStart, forBareAgent, type Situation } from './briefing';
import { AGENTS } from './clients/list';
import { Session } from './session';

export interface HookCall {
  event: JsonObject;
  cwd: string;
  /** Settings of the first release name none; the event then shows whose it is. */
  agent?: string | undefined;
}

export interface HookResult {
  /** `undefined` if there is nothing to say. */
  answer?: object | undefined;
  /** Knows the answer as said. Whoever delivers the answer saves it. */
  session?: Session;
}

export async function answerHook(
  { event, cwd, agent: name }: HookCall,
  loadGraph: LoadGraph,
): Promise<HookResult> {
  const named = AGENTS.filter((agent) => agent.name === (name ?? 'claude'));
  for (const agent of name === undefined ? [...named, ...AGENTS] : named) {
    const occasion = agent.hook?.read(event);
    if (!agent.hook || !occasion) continue;
    const id = asString(event.session_id ?? event.sessionId ?? event.conversation_id);
    const isFresh = occasion.kind === 'start' && event.source !== 'resume';
    // A subagent has a context of its own.
    const own = occasion.kind === 'bare' ? undefined : id && id + (asString(event.agent_id) ?? '');
    const root = findRoot(cwd);
    const session = new Session(root, own, isFresh);
    const lanes = readLanes(root);
    const situation = async (about?: string[]): Promise<Situation> => {
      const graph = await loadGraph(cwd, about);
      const scopes = await scopesOf(graph);
      graph.workspace.files.memory.save();
      const record = occasion.kind === 'edit' ? await consultRecord(graph) : undefined;
      return { graph, scopes, record, lanes, agent, session, cwd };
    };
    let parts: string[] = [];
    if (occasion.kind === 'edit') {
      const paths = occasion.paths.map((path) => placeOf({ root }, cwd, path));
      const isKnown = id !== undefined && (await isNothingNew(root, session, paths));
      // In a lane, each edit is held against the lane's files, and the brief speaks of them all.
      if (lanes.some(({ path }) => path === root)) parts = afterEdit(await situation(), occasion);
      else if (!isKnown) parts = afterEdit(await situation(paths), occasion);
    } else
      parts = (occasion.kind === 'bare' || id === undefined ? forBareAgent : atStart)(
        await situation(),
      );
    const context = withPrintableNames(parts.filter(Boolean).join('\n\n'));
    const answer = context === '' ? undefined : agent.hook.answer(event, withinLimit(context));
    return { answer, session };
  }
  return {};
}

/** All is said once, so a further edit of a file needs no graph unless it takes an export away. */
async function isNothingNew(root: string, session: Session, paths: string[]): Promise<boolean> {
  const kept = await Promise.all(
    paths.map(async (path) => session.stillOffers(path, await offersOf(root, path))),
  );
  return !kept.includes(false);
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
