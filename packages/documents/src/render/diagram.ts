import type { AssessedProject } from '@ctxgraph/graph';
import { isFromSource } from '../facts/neighbours';
import { mermaidLabel } from '../markdown/markdown';

/** Past these, a diagram is a tangle. */
const DIAGRAM = { projects: 25, edges: 50 };

/** The edges that source code makes: solid at run time, dotted for types. */
export function diagram(projects: AssessedProject[]): string | undefined {
  const shown = new Set(projects.map(({ name }) => name));
  const edges = projects.flatMap(({ name, dependencies }) =>
    dependencies
      .filter((edge) => shown.has(edge.project) && isFromSource(edge))
      .map(({ project, kind }) => ({
        from: name,
        to: project,
        arrow: kind === 'runtime' ? '-->' : '-.->',
      })),
  );
  const names = [...new Set(edges.flatMap(({ from, to }) => [from, to]))].sort();
  if (edges.length === 0 || edges.length > DIAGRAM.edges || names.length > DIAGRAM.projects)
    return undefined;

  // Ids come from the names, so that a new project renumbers nothing.
  const idOf = (name: string): string => {
    const slug = (value: string): string =>
      `p_${value.replace(/[^A-Za-z0-9]+/g, '_').replace(/^_/, '')}`;
    const position = names.filter((other) => slug(other) === slug(name)).indexOf(name);
    return position === 0 ? slug(name) : `${slug(name)}__${position}`;
  };
  return [
    projects.some(({ parts }) => parts.length > 0)
      ? 'Dependencies at run time:\n'
      : 'Uses in source, dotted where they are of types only:\n',
    '```mermaid',
    'flowchart LR',
    ...names.map((name) => `  ${idOf(name)}["${mermaidLabel(name)}"]`),
    ...edges.map(({ from, to, arrow }) => `  ${idOf(from)} ${arrow} ${idOf(to)}`),
    '```',
  ].join('\n');
}
