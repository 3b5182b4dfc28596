/** What a session is told when it starts and after an edit: only what it has not had. */

import {
  brokenImports,
  claimTest,
  editNote,
  isLockfile,
  laneBrief,
  placeOf,
  recordJson,
  recordLine,
  type ByRecord,
  type Lane,
} from '@ctxgraph/ask';
import { activePlans, nextStepOf, storedText, workspaceSummary } from '@ctxgraph/documents';
import { isFixture, type Graph } from '@ctxgraph/graph';
import { MARKER, overlayText, type Scopes } from '@ctxgraph/knowledge';
import { folderOf, foldersUp, joinPath, leavesWorkspace, once } from '@ctxgraph/workspace';
import type { Agent, Edited } from './agent/agent';
import { downTo, Instructions } from './agent/instructions';
import { removeOldSessions, type Session } from './session';

const SHOWN = { plans: 3, records: 4 };

export interface Situation {
  graph: Graph;
  scopes: Scopes;
  lanes: Lane[];
  /** Of test runs, if there is one. */
  record?: ByRecord | undefined;
  agent: Agent;
  session: Session;
  cwd: string;
}

export function atStart(situation: Situation): string[] {
  const { graph, scopes, session, cwd } = situation;
  const { workspace } = graph;
  const instructions = new Instructions(workspace, () => false);
  removeOldSessions(workspace.root);
  const folder = placeOf(workspace, cwd, '.');
  for (const path of loadedBy(situation, instructions)(folder)) session.isNews(path);
  const isIndexed = MARKER.test(storedText(workspace, 'AGENTS.md'));
  // The documents may be older than the last step that was ticked.
  const plans = activePlans(isIndexed ? scopes.records : [])
    .slice(0, SHOWN.plans)
    .map((plan) => `Active plan: ${plan.title} (${plan.path}). ${nextStepOf(plan)}`.trim());
  return [
    ...ownToSession(situation),
    !isIndexed && session.isNews('summary') ? workspaceSummary(graph, scopes) : '',
    plans.filter((line) => session.isNews(line)).join('\n'),
    ...rulesDownTo(situation, instructions, folder, []),
  ];
}

/** For one that reads no instruction file, or of which we cannot tell. */
export function forBareAgent(situation: Situation): string[] {
  return [...ownToSession(situation), workspaceSummary(situation.graph, situation.scopes)];
}

export function afterEdit(situation: Situation, { paths, loadsRules }: Edited): string[] {
  const { graph, scopes, session, cwd } = situation;
  const { workspace } = graph;
  const edited = paths
    .map((path) => placeOf(workspace, cwd, path))
    .filter((path) => !leavesWorkspace(path));
  const notes = edited.flatMap((path) => {
    const file = graph.files.get(workspace.files.real(path) ?? path);
    const records = scopes
      .ofFile(path)
      .slice(0, SHOWN.records)
      .filter((record) => session.isNews(record.path));
    return [
      ...brokenImports(graph, path, session.offered(path)).filter((line) => session.isNews(line)),
      file && session.isNews(`note ${path}`) ? editNote(graph, file, situation.record) : '',
      records.length > 0
        ? [
            `Records that apply to ${path}:`,
            ...records.map((record) => `- ${recordLine(recordJson(record))}`),
          ].join('\n')
        : '',
    ];
  });
  const folders = [...new Set(edited.map(folderOf))].filter((folder) =>
    session.isNews(`folder ${folder}`),
  );
  const visited = new Set(folders.flatMap(downTo));
  const instructions = new Instructions(workspace, (folder) => visited.has(folder));
  const loadedAt = loadedBy(situation, instructions);
  const start = placeOf(workspace, cwd, '.');
  return [
    ...strayNotes(situation, edited),
    // Some agents have no hook at their start.
    ...ownToSession(situation),
    ...notes,
    ...folders.flatMap((folder) => {
      const known = loadsRules(workspace, folder) ? [start, folder] : [start];
      return rulesDownTo(situation, instructions, folder, known.flatMap(loadedAt));
    }),
  ];
}

/** What no document holds: the lane's brief, and the person's own rules. */
function ownToSession({ graph, scopes, session, lanes }: Situation): string[] {
  if (!session.isNews('own')) return [];
  const lane = lanes.find(({ path }) => path === graph.workspace.root);
  const overlay = overlayText(graph.workspace.root);
  return [
    lane ? laneBrief(graph, scopes, lane, lanes) : '',
    overlay && `The user's personal rules, which belong in no committed file:\n\n${overlay}`,
  ];
}

/** Said at every edit, since it has to be undone. */
function strayNotes({ graph, lanes }: Situation, edited: string[]): string[] {
  const lane = lanes.find(({ path }) => path === graph.workspace.root);
  if (!lane) return [];
  return edited
    .filter(
      (path) =>
        !claimTest(lane)(path) && !isLockfile(path) && !graph.workspace.files.isIgnored(path),
    )
    .map((path) => {
      const owner = lanes.find((other) => claimTest(other)(path));
      return `${path} is outside your lane ${lane.name}${owner ? `, and belongs to the lane ${owner.name}` : ''}. Undo this edit, and tell the user what you need there.`;
    });
}

/** The files that a client has loaded by itself once it works in a folder, by their real paths. */
function loadedBy(
  { graph: { workspace }, agent, cwd }: Situation,
  instructions: Instructions,
): (folder: string) => string[] {
  const start = placeOf(workspace, cwd, '.');
  const loadingAtStart = once(() => ({ loading: agent.loading?.(instructions, start) }));
  return (folder) => {
    const { loading } = loadingAtStart();
    const all = loading
      ? [...loading.files.map(({ path }) => path), ...(folder === start ? [] : loading.onDemand)]
      : downTo(folder).map((step) => joinPath(step, 'AGENTS.md'));
    return all.map((path) => workspace.files.real(path) ?? path);
  };
}

/** Each `AGENTS.md` from the root down to a folder that the session has not had, nearest first. */
function rulesDownTo(
  { graph: { workspace }, agent, session }: Situation,
  instructions: Instructions,
  folder: string,
  loaded: string[],
): string[] {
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
