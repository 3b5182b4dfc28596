/** Graph to the block of every document. */

import { joinPath, type AssessedProject, type Graph, type Workspace } from '@ctxgraph/graph';
import { contextOf, type Context } from '../facts/context';
import { projectAgents } from '../facts/project-agents';
import { projectIndex } from '../facts/project-index';
import { rootAgents, rootIndex } from '../facts/root-pages';
import type { Document } from '../write/plan';
import { AGENTS_BYTES, within } from './page';
import { loadTemplates, type Render, type TemplateProject } from './templates';

/** @param folders only the documents in these; all if not given. */
export function renderDocuments(graph: Graph, folders?: string[]): Document[] {
  const context = contextOf(graph);
  const render = loadTemplates(graph.workspace);
  const byFolder = new Map(context.documented.map((project) => [project.root, project]));
  const withClaudeMd = wantsClaudeMd(graph.workspace);

  return [...new Set(['.', ...byFolder.keys()])]
    .filter((folder) => folders?.includes(folder) ?? true)
    .flatMap((folder) => {
      const project = byFolder.get(folder);
      const isWorkspace = !project || (folder === '.' && graph.projects.size > 1);
      const [agents, index] = isWorkspace
        ? workspaceBlocks(context, project, render)
        : projectBlocks(context, project, render);
      return [
        { path: joinPath(folder, 'AGENTS.md'), block: agents },
        { path: context.indexPath(folder), block: index },
        ...(withClaudeMd ? [{ path: joinPath(folder, 'CLAUDE.md'), block: '@AGENTS.md' }] : []),
      ];
    });
}

function projectBlocks(
  context: Context,
  project: AssessedProject,
  render: Render,
): [string, string] {
  const facts = { project: templateProject(context, project) };
  const agents = within(AGENTS_BYTES.project, (limit) => projectAgents(context, project, limit));
  return [
    render('AGENTS.md', agents, facts),
    render('INDEX.md', projectIndex(context, project), facts),
  ];
}

function workspaceBlocks(
  context: Context,
  own: AssessedProject | undefined,
  render: Render,
): [string, string] {
  const facts = {
    project: own ? templateProject(context, own) : null,
    projects: context.documented.map((project) => templateProject(context, project)),
  };
  const agents = within(AGENTS_BYTES.root, (limit) => rootAgents(context, own, limit));
  return [
    render('root-AGENTS.md', agents, facts),
    render('root-INDEX.md', rootIndex(context, own), facts),
  ];
}

/** Claude Code reads no `AGENTS.md` at all once the root has a `CLAUDE.md`. */
function wantsClaudeMd({ config, files }: Workspace): boolean {
  if (config.claudeMd !== 'auto') return config.claudeMd;
  return files.namesIn('.').includes('CLAUDE.md') || files.namesIn('.claude').includes('CLAUDE.md');
}

function templateProject(context: Context, project: AssessedProject): TemplateProject {
  return {
    name: project.name,
    root: project.root,
    description: context.descriptionOf(project) ?? '',
    tags: project.tags,
    fanIn: project.dependents.length,
    fanOut: project.dependencies.length,
    dependents: project.dependents.map((edge) => edge.project),
    dependencies: project.dependencies.map((edge) => edge.project),
    risk: project.risk.level,
    reasons: project.risk.reasons,
    commands: context.commandsOf(project),
  };
}
