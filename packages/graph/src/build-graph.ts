import { readCache, writeCache } from './cache';
import type { Analysis } from './analyse';
import type { AssessedFile, AssessedProject, Graph, Workspace } from './model';
import type { ParseOptions } from './parse/parse-files';
import type { NxGraph } from './projects/nx-api';
import { surveyWorkspace, type Survey } from './survey';
import { manifestOf } from './workspace/manifest';

export interface GraphOptions extends ParseOptions {
  /** Nx's project graph, from a caller that runs inside Nx. */
  nxGraph?: NxGraph | undefined;
  /** Whether to store the finished graph, which pays only where questions follow each other. */
  keepGraph?: boolean;
}

type Stored = Omit<Analysis, 'files' | 'projects'> & {
  files: AssessedFile[];
  projects: AssessedProject[];
};

/** Files to projects to imports to one graph. */
export async function buildGraph(workspace: Workspace, options: GraphOptions): Promise<Graph> {
  return graphFrom(await surveyWorkspace(workspace, options), options);
}

export async function graphFrom(survey: Survey, options: GraphOptions): Promise<Graph> {
  const { workspace, fingerprint, warnings } = survey;
  const key = options.nxGraph ? undefined : fingerprint;
  const stored = key === undefined ? undefined : readCache(workspace.root, 'graph', key);
  const analyser = (): Promise<typeof import('./analyse')> => import('./analyse');

  const analysis =
    stored === undefined
      ? await (await analyser()).analyse(survey, options.nxGraph)
      : revive(stored);
  if (key !== undefined && stored === undefined && options.writeCache && options.keepGraph) {
    const value: Stored = {
      ...analysis,
      files: [...analysis.files.values()],
      projects: [...analysis.projects.values()],
    };
    writeCache(workspace.root, 'graph', JSON.stringify(value), warnings, key);
  }
  return {
    ...analysis,
    workspace,
    warnings: [...new Set([...warnings, ...analysis.warnings, ...workspace.files.takeWarnings()])],
    names: async () => (await analyser()).namesIn(survey, [...analysis.projects.values()]),
  };
}

function revive(json: string): Analysis {
  const stored = JSON.parse(json) as Stored;
  for (const project of stored.projects)
    project.manifest &&= manifestOf(project.root, project.manifest.json);
  return {
    ...stored,
    files: new Map(stored.files.map((file) => [file.path, file])),
    projects: new Map(stored.projects.map((project) => [project.name, project])),
  };
}
