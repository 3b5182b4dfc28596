import { asString } from '@ctxgraph/workspace';
import type { Context } from '../facts/context';
import { describe } from '../facts/description';
import { code, link, sentence } from '../markdown/markdown';

/** The workspace in the shape of llmstxt.org: a title, a summary, and lists of links. */
export function llmsTxt(context: Context): string {
  const { workspace } = context.graph;
  const summary = describe(
    workspace,
    '.',
    asString(workspace.manifest?.json.description),
    workspace.manifest?.name,
  );
  const projects = context.documented.map((project) => {
    const purpose = context.descriptionOf(project);
    return `- ${link(code(project.name), '.', context.indexPath(project.root))}${purpose ? `: ${sentence(purpose)}` : ''}`;
  });
  return [
    `# ${workspace.manifest?.name ? code(workspace.manifest.name) : 'Workspace'}`,
    ...(summary ? [`> ${sentence(summary)}`] : []),
    '## Instructions',
    `- ${link('AGENTS.md', '.', 'AGENTS.md')}: Commands and rules.`,
    '## Projects',
    projects.join('\n'),
  ].join('\n\n');
}
