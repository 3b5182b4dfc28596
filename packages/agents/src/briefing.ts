/** What a session is told when it starts and after an edit: only what it has not had. */

import { existsSync, realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { brokenImports, editNote } from '@ctxgraph/ask';
import { storedText, workspaceSummary } from '@ctxgraph/documents';
import { isFixture, type Graph } from '@ctxgraph/graph';
import { MARKER } from '@ctxgraph/knowledge';
import {
  folderOf,
  foldersUp,
  joinPath,
  leavesWorkspace,
  toWorkspacePath,
  type Workspace,
} from '@ctxgraph/workspace';
import type { Agent, Edited } from './agent';
import { downTo, Instructions } from './instructions';
import { removeOldSessions, type Session } from './session';

interface Situation {
  graph: Graph;
  agent: Agent;
  session: Session;
  cwd: string;
}

export function atStart(situation: Situation): string[] {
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

export function afterEdit(situation: Situation, { paths, loadsRules }: Edited): string[] {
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
