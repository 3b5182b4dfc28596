/** Pages as text for an agent that asks, in our own layout whatever the templates say. */

import type { AssessedProject, Graph } from '@ctxgraph/graph';
import type { Scopes } from '@ctxgraph/knowledge';
import { contextOf } from './facts/context';
import { code } from './markdown/markdown';
import { AGENTS_BYTES, bodyOf, type Page } from './markdown/page';
import { projectAgents } from './render/project-agents';
import { fitted, projectIndex } from './render/project-index';
import { rootAgents } from './render/root-agents';

/** Within 4 KB. */
export function workspaceSummary(graph: Graph, scopes: Scopes): string {
  const context = contextOf(graph, scopes);
  const own = [...graph.projects.values()].find(({ root }) => root === '.');
  const isSingle = own !== undefined && graph.projects.size === 1;
  return asText(
    isSingle ? projectAgents(context, own, AGENTS_BYTES.root) : rootAgents(context, own),
  );
}

export function projectSummary(graph: Graph, scopes: Scopes, project: AssessedProject): string {
  const context = contextOf(graph, scopes, new Set([project.root]));
  const agents = projectAgents(context, project);
  const intro = `${agents.intro} Paths are relative to ${code(project.root)}.`;
  return asText({
    ...agents,
    intro,
    sections: [...agents.sections, ...fitted(context, 0, projectIndex(context, project).sections)],
  });
}

function asText({ title, intro, sections }: Page): string {
  const filled = sections.filter(({ items }) => items.length > 0);
  return [
    `# ${title}`,
    intro,
    ...filled.flatMap((section) => [`## ${section.heading}`, bodyOf(section)]),
  ].join('\n\n');
}
