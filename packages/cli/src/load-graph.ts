import {
  graphFrom,
  surveyWorkspace,
  type Graph,
  type GraphOptions,
  type Survey,
} from '@ctxgraph/graph';
import { readWorkspace, type Workspace } from '@ctxgraph/workspace';
import { afterAnswer, postponeStoring } from './after-answer';
import { progressLine, warn, type Progress } from './terminal';
import { tuneEngine } from './tune-engine';
import { heldListing, heldMemory } from './turns';
import { rememberWarnings, unsaidWarnings } from './unsaid-warnings';

/** Builds the graph for a question, with progress and the warnings that are news. */
export async function loadGraph(cwd: string): Promise<Graph> {
  const survey = await startGraph(await readWorkspace(cwd), true);
  const graph = await withProgress(() => graphFrom(survey, { writeCache: true, keepGraph: true }));
  warn(unsaidWarnings(graph.workspace, graph.warnings));
  rememberWarnings(graph.workspace, graph.warnings);
  return graph;
}

/** For commands that write or judge, on which every warning bears. */
export async function loadGraphWithAllWarnings(cwd: string, writeCache = true): Promise<Graph> {
  return finishGraph(await startGraph(await readWorkspace(cwd), writeCache), {
    writeCache,
    keepGraph: true,
  });
}

/** For callers whose output is a protocol. */
export async function loadGraphQuietly(cwd: string, about?: string[]): Promise<Graph> {
  postponeStoring();
  const memory = heldMemory();
  const later = (store: () => void): void => {
    afterAnswer(store, memory !== undefined);
  };
  const options = { writeCache: true, keepGraph: true, about, memory, later };
  const workspace = await readWorkspace(cwd, heldListing());
  tuneEngine(workspace.files.paths.length);
  return graphFrom(await surveyWorkspace(workspace, options), options);
}

export function startGraph(workspace: Workspace, writeCache: boolean): Promise<Survey> {
  tuneEngine(workspace.files.paths.length);
  return withProgress((progress) =>
    surveyWorkspace(workspace, {
      writeCache,
      onProgress(done, total) {
        progress.show(`Parsing ${done} of ${total} files…`);
      },
    }),
  );
}

export async function finishGraph(survey: Survey, options: GraphOptions): Promise<Graph> {
  const graph = await withProgress(() => graphFrom(survey, options));
  warn(graph.warnings);
  if (options.writeCache) rememberWarnings(graph.workspace, graph.warnings);
  return graph;
}

async function withProgress<T>(work: (progress: Progress) => Promise<T>): Promise<T> {
  const progress = progressLine();
  // The timer only runs while we wait, mostly for Nx.
  const waiting = setInterval(() => {
    progress.show('Reading the projects…');
  }, 200);
  try {
    return await work(progress);
  } finally {
    clearInterval(waiting);
    progress.clear();
  }
}
