/** Answers an agent's hook event with facts for its context. */

import { existsSync, realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { brokenImports, editNote } from '@ctxgraph/ask';
import { capped, storedText, workspaceSummary } from '@ctxgraph/documents';
import { isFixture, type Graph, type LoadGraph } from '@ctxgraph/graph';
import { MARKER } from '@ctxgraph/knowledge';
import {
  asString,
  folderOf,
  foldersUp,
  joinPath,
  leavesWorkspace,
  toWorkspacePath,
  type JsonObject,
  type Workspace,
} from '@ctxgraph/workspace';
import type { Agent, Edited } from './agent';
import { AGENTS } from './clients/list';
import { downTo, Instructions } from './instructions';
import { removeOldSessions, Session } from './session';

/** The least that a client takes whole. */
export const HOOK_CHARACTERS = 9800;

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
    const setting = { graph, agent, session, cwd };
    const parts =
      occasion.kind === 'edit'
        ? afterEdit(setting, occasion)
        : occasion.kind === 'bare' || id === undefined
          ? [workspaceSummary(graph)]
          : atStart(setting);
    for (const warning of session.save()) if (process.env.CTX_DEBUG) console.error(warning);
    const context = parts.filter(Boolean).join('\n\n');
    return context === '' ? undefined : agent.hook.answer(event, withinLimit(context));
  }
  return undefined;
}

interface Situation {
  graph: Graph;
  agent: Agent;
  session: Session;
  cwd: string;
}

function atStart(situation: Situation): string[] {
  const { graph, session, cwd } = situation;
  const { workspace } = graph;
  removeOldSessions(workspace.root);
  const folder = placeOf(workspace, cwd, '.');
  for (const path of loadedAt(situation, folder)) session.isNews(path);
  const isIndexed = MARKER.test(storedText(workspace, 'AGENTS.md'));
  return [
    !isIndexed && session.isNews('summary') ? workspaceSummary(graph) : '',
    ...rulesDownTo(situation, folder, []),
  ];
}

function afterEdit(situation: Situation, { paths, loadsRules }: Edited): string[] {
  const { graph, session, cwd } = situation;
  const { workspace } = graph;
  const edited = paths
    .map((path) => placeOf(workspace, cwd, path))
    .filter((path) => !leavesWorkspace(path));
  const notes = edited.flatMap((path) => {
    const file = graph.files.get(workspace.files.real(path) ?? path);
    return [
      ...brokenImports(graph, path).filter((line) => session.isNews(line)),
      file && session.isNews(`note ${path}`) ? editNote(graph, file) : '',
    ];
  });
  const folders = [...new Set(edited.map(folderOf))].filter((folder) =>
    session.isNews(`folder ${folder}`),
  );
  return [
    ...notes,
    ...folders.flatMap((folder) => {
      const known = [
        placeOf(workspace, cwd, '.'),
        ...(loadsRules(workspace, folder) ? [folder] : []),
      ];
      return rulesDownTo(
        situation,
        folder,
        known.flatMap((place) => loadedAt(situation, place, true)),
      );
    }),
  ];
}

/** The files that a client loads by itself when it works in a folder, by their real paths. */
function loadedAt({ graph, agent, cwd }: Situation, folder: string, isLater = false): string[] {
  const { workspace } = graph;
  const instructions = new Instructions(workspace);
  const start = placeOf(workspace, cwd, '.');
  const loading = agent.loading?.(instructions, start);
  const all = loading
    ? [
        ...loading.files.map(({ path }) => path),
        ...(isLater && folder !== start ? loading.onDemand : []),
      ]
    : downTo(folder).map((step) => joinPath(step, 'AGENTS.md'));
  return all.map((path) => workspace.files.real(path) ?? path);
}

/** Each `AGENTS.md` from the root down to a folder that the session has not had, nearest first. */
function rulesDownTo(
  { graph: { workspace }, agent, session }: Situation,
  folder: string,
  loaded: string[],
): string[] {
  const instructions = new Instructions(workspace);
  const names = agent.ruleNames ?? ['AGENTS.md'];
  return [...foldersUp(folder)]
    .flatMap((step) => instructions.present(step, names).slice(0, 1))
    .filter((path) => {
      const real = workspace.files.real(path) ?? path;
      return !isFixture(path) && session.isNews(real) && !loaded.includes(real);
    })
    .map(
      (path) =>
        `${path} holds these rules:\n\n${instructions
          .load(path)
          .text.replace(/^<!-- ctx:\w+ -->\s*/gm, '')
          .trim()}`,
    );
}

function placeOf({ root }: Workspace, cwd: string, path: string): string {
  const absolute = resolve(cwd, path);
  const [there = absolute] = [absolute, dirname(absolute)].filter(existsSync);
  const real = existsSync(there) ? realpathSync(there) + absolute.slice(there.length) : absolute;
  return toWorkspacePath(root, real);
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
