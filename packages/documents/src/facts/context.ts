/** What every page needs to know, worked out once. */

import type { AssessedProject, Graph } from '@ctxgraph/graph';
import { binaryAnywhere, joinPath, memo, shellLine } from '@ctxgraph/workspace';
import type { Command } from '../invocations/invocation';
import { projectCommands } from '../invocations/project-commands';
import { code, link } from '../render/markdown';
import { indexName } from '../write/document-names';
import { describe } from './description';
import { namesTaken } from './names-taken';
import { usageOf, type Usage } from './usage';

export interface Context extends Usage {
  graph: Graph;
  /** The projects that get documents. */
  documented: AssessedProject[];
  descriptionOf: (project: AssessedProject) => string | undefined;
  commandsOf: (project: AssessedProject) => Command[];
  namesTakenBy: (project: string) => Map<string, string[]>;
  indexPath: (folder: string) => string;
  /** A project's name, as a link to its index if it has one. */
  linkTo: (name: string, fromFolder: string) => string;
  /** Project names without repeats: published ones first, since their users matter most. */
  ranked: (names: string[]) => string[];
  /** A `ctx` command as a code span. */
  ctx: (args: string) => string;
}

export function contextOf(graph: Graph): Context {
  const { workspace, projects } = graph;
  const usage = usageOf(graph);
  const descriptions = new Map<AssessedProject, string | undefined>();
  const commands = new Map<AssessedProject, Command[]>();
  const taken = new Map<string, Map<string, string[]>>();
  const indexPaths = new Map<string, string>();
  const indexPath = (folder: string): string =>
    memo(indexPaths, folder, () => joinPath(folder, indexName(workspace.files.namesIn(folder))));
  const ranks = new Map(
    [...projects.values()].map(({ name, published }, index) => [
      name,
      published ? index : index + projects.size,
    ]),
  );

  return {
    ...usage,
    graph,
    documented: [...projects.values()].filter(({ excluded }) => !excluded),
    descriptionOf: (project) =>
      memo(descriptions, project, () => describe(workspace, project.root, project.description)),
    commandsOf: (project) =>
      memo(commands, project, () => projectCommands(graph, project, usage.filesOf(project.name))),
    namesTakenBy: (project) =>
      memo(taken, project, () => namesTaken(graph, usage.filesOf(project))),
    indexPath,
    linkTo(name, fromFolder) {
      const project = projects.get(name);
      return !project || project.excluded
        ? code(name)
        : link(code(name), fromFolder, indexPath(project.root));
    },
    ranked: (names) =>
      names.length < 2
        ? names
        : [...new Set(names)].sort((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0)),
    ctx: (args) => code(`${shellLine(binaryAnywhere(workspace, 'ctx'))} ${args}`),
  };
}
