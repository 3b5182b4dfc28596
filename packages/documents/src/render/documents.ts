/** Graph to the block of every document. */

import type { AssessedProject, Graph } from '@ctxgraph/graph';
import type { Scopes } from '@ctxgraph/knowledge';
import { joinPath, LLMS_TXT } from '@ctxgraph/workspace';
import { contextOf, type Context } from '../facts/context';
import { BRIDGE, wantsBridges } from '../write/bridge';
import type { Document } from '../write/plan';
import { commandLabel } from './commands';
import { llmsTxt } from './llms-txt';
import { projectAgents } from './project-agents';
import { folderIndexes, projectIndex } from './project-index';
import { steadyReasons } from './reasons';
import { recordIndexes } from './record-pages';
import { rootAgents } from './root-agents';
import { rootIndex } from './root-index';
import { loadTemplates, type TemplateFacts, type TemplateProject } from './templates';

/**
 * @param rules Markdown from fragments, by folder.
 * @param named the folders of the projects that the user asked for.
 */
export function renderDocuments(
  graph: Graph,
  scopes: Scopes,
  rules: Map<string, string>,
  named: Iterable<string> = [],
): Document[] {
  const context = contextOf(graph, scopes, new Set([...rules.keys(), ...named]));
  const render = loadTemplates(graph.workspace);
  const byFolder = new Map(context.documented.map((project) => [project.root, project]));
  const withBridges = wantsBridges(graph.workspace);

  const inFolder = (folder: string): Document[] => {
    const project = byFolder.get(folder);
    const ownRules = rules.get(folder);
    const facts = (): TemplateFacts => ({
      project: project ? templateProject(context, project) : null,
    });
    const pages = (agents: string, index: string): Document[] => [
      { path: joinPath(folder, 'AGENTS.md'), block: agents },
      { path: context.indexPath(folder), block: index },
      ...(project ? folderIndexes(context, project) : []).map(([inner, page]) => ({
        path: context.indexPath(inner),
        block: render('INDEX.md', page, facts),
      })),
    ];
    if (project && (folder !== '.' || graph.projects.size === 1)) {
      return pages(
        render('AGENTS.md', projectAgents(context, project), facts, ownRules),
        render('INDEX.md', projectIndex(context, project), facts),
      );
    }
    if (folder !== '.') return [{ path: joinPath(folder, 'AGENTS.md'), block: ownRules }];
    const rootFacts = (): TemplateFacts => ({
      ...facts(),
      projects: context.documented.map((other) => templateProject(context, other)),
    });
    return pages(
      render('root-AGENTS.md', rootAgents(context, project), rootFacts, ownRules),
      render('root-INDEX.md', rootIndex(context, project), rootFacts),
    );
  };

  return [
    ...[...new Set(['.', ...byFolder.keys(), ...rules.keys()])].flatMap((folder) => [
      ...inFolder(folder),
      ...(withBridges ? [{ path: joinPath(folder, BRIDGE.name), block: BRIDGE.block }] : []),
    ]),
    ...recordIndexes(context).map(([path, block]) => ({ path, block })),
    ...(graph.workspace.config.llmsTxt ? [{ path: LLMS_TXT, block: llmsTxt(context) }] : []),
  ];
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
    reasons: steadyReasons(project.risk.reasons),
    commands: context
      .commandsOf(project)
      .map((each) => ({ label: commandLabel(each), command: each.command })),
  };
}
