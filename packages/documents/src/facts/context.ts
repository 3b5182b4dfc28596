/** What every page needs to know, worked out once. */

import type { AssessedProject, Graph } from '@ctxgraph/graph';
import type { Scopes } from '@ctxgraph/knowledge';
import { globMatcher, joinPath, memo } from '@ctxgraph/workspace';
import type { Command } from '../invocations/invocation';
import { projectCommands } from '../invocations/project-commands';
import { notSpokenOf } from '../invocations/spoken-of';
import { indexName } from '../write/document-names';
import { storedText } from '../write/stored-text';
import { projectDescriber } from './description';
import { isPlainExample } from './examples';
import { namesTaken, type Taken } from './names-taken';
import { usageOf, type Usage } from './usage';

export interface Context extends Usage {
  graph: Graph;
  scopes: Scopes;
  /** The projects that get documents. */
  documented: AssessedProject[];
  /** The projects that only the root index describes: examples, and members of nested workspaces. */
  listed: AssessedProject[];
  /** These commands, less those of which the `AGENTS.md` in a folder speaks by hand. */
  unspoken: (commands: Command[], folder: string) => Command[];
  descriptionOf: (project: AssessedProject) => string | undefined;
  commandsOf: (project: AssessedProject) => Command[];
  namesTakenBy: (project: string) => Map<string, Taken>;
  indexPath: (folder: string) => string;
  /** The path of a project's index, if it gets one. */
  indexOf: (project: string) => string | undefined;
  /** Project names without repeats: published ones first, since their users matter most, and examples last. */
  ranked: (names: string[]) => string[];
}

/** @param wanted folders that get documents even if they hold an example. */
export function contextOf(graph: Graph, scopes: Scopes, wanted = new Set<string>()): Context {
  const { workspace, projects } = graph;
  const usage = usageOf(graph);
  const describe = projectDescriber(graph);
  const descriptions = new Map<AssessedProject, string | undefined>();
  const commands = new Map<AssessedProject, Command[]>();
  const taken = new Map<string, Map<string, Taken>>();
  const indexPaths = new Map<string, string>();
  const indexPath = (folder: string): string =>
    memo(indexPaths, folder, () => joinPath(folder, indexName(workspace.files.namesIn(folder))));
  const all = [...projects.values()];
  const documented = new Set(
    all.filter((project) => !project.excluded && !isPlainExample(graph, project, wanted)),
  );
  const isLeftOut = globMatcher(workspace.config.exclude.projects);
  const notes = new Map<string, string>();
  const ranks = new Map(
    all.map(({ name, published, isExample }, index) => [
      name,
      index + projects.size * (isExample ? 2 : published ? 0 : 1),
    ]),
  );

  return {
    ...usage,
    graph,
    scopes,
    documented: [...documented],
    listed: all.filter(
      (project) =>
        !documented.has(project) &&
        (!project.excluded ||
          (project.guestOf !== undefined && !isLeftOut(project.name) && !isLeftOut(project.root))),
    ),
    unspoken: (given, folder) =>
      notSpokenOf(
        given,
        memo(notes, folder, () => storedText(workspace, joinPath(folder, 'AGENTS.md'))),
      ),
    descriptionOf: (project) => memo(descriptions, project, () => describe(project)),
    commandsOf: (project) =>
      memo(commands, project, () => projectCommands(graph, project, usage.filesOf(project.name))),
    namesTakenBy: (project) =>
      memo(taken, project, () => namesTaken(graph, usage.filesOf(project))),
    indexPath,
    indexOf(name) {
      const project = projects.get(name);
      return project && documented.has(project) ? indexPath(project.root) : undefined;
    },
    ranked: (names) =>
      names.length < 2
        ? names
        : [...new Set(names)].sort((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0)),
  };
}
