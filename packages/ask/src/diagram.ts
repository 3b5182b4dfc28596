/** The graph as a picture: projects, or the files around one. */

import { mermaidLabel } from '@ctxgraph/documents';
import type { Graph, RiskLevel } from '@ctxgraph/graph';
import { groupBy } from '@ctxgraph/workspace';
import { Reach } from './targets/reach';
import type { Target } from './targets/targets';

export interface Diagram {
  nodes: { name: string; risk: RiskLevel; isFocus: boolean }[];
  /** From the user to what it uses. A weak edge is not needed at run time. */
  edges: { from: string; to: string; isWeak: boolean }[];
  /** How many neighbours did not fit. */
  omitted: number;
}

const NEIGHBOURS = 40;
const COLOURS: Record<RiskLevel, string> = {
  high: '#f4a6a0',
  medium: '#fbdf8f',
  low: '#b9e2b5',
  unknown: '#d9d9d9',
};

/** With a focus: that project or file, its direct users, and what it uses. */
export function diagramOf(graph: Graph, focus?: Target): Diagram {
  if (focus && !focus.project) return aroundFiles(graph, focus);
  const centre = focus?.project?.name;
  const edges = [...graph.projects.values()]
    .flatMap(({ name, dependencies }) =>
      dependencies.map(({ project, kind }) => ({
        from: name,
        to: project,
        isWeak: kind !== 'runtime',
      })),
    )
    .filter(({ from, to }) => centre === undefined || from === centre || to === centre);
  const nodes = [...graph.projects.values()]
    .filter(
      ({ name }) =>
        centre === undefined ||
        name === centre ||
        edges.some(({ from, to }) => from === name || to === name),
    )
    .map(({ name, risk }) => ({ name, risk: risk.level, isFocus: name === centre }));
  return { nodes, edges, omitted: 0 };
}

function aroundFiles(graph: Graph, focus: Target): Diagram {
  const incoming = new Reach(graph)
    .from(focus, 'all')
    .filter(({ distance }) => distance === 1)
    .map(({ step }) => ({ from: step.user, to: step.used, isWeak: step.typeOnly }));
  const outgoing = focus.paths.flatMap((from) =>
    [...groupBy(graph.files.get(from)?.uses ?? [], ({ file }) => file)].map(([to, uses]) => ({
      from,
      to,
      isWeak: uses.every(({ typeOnly }) => typeOnly),
    })),
  );
  const edges = [...outgoing.slice(0, NEIGHBOURS), ...incoming.slice(0, NEIGHBOURS)];
  const names = new Set([...focus.paths, ...edges.flatMap(({ from, to }) => [from, to])]);
  const nodes = [...names].map((name) => ({
    name,
    risk: graph.files.get(name)?.risk.level ?? 'unknown',
    isFocus: focus.paths.includes(name),
  }));
  return { nodes, edges, omitted: incoming.length + outgoing.length - edges.length };
}

export function asMermaid({ nodes, edges, omitted }: Diagram): string {
  const ids = new Map(nodes.map(({ name }, index) => [name, `n${index}`]));
  return [
    'flowchart LR',
    ...nodes.map(
      ({ name, risk }) => `  ${ids.get(name)}["${mermaidLabel(name)}<br>${risk}"]:::${risk}`,
    ),
    ...edges.map(
      ({ from, to, isWeak }) => `  ${ids.get(from)} ${isWeak ? '-.->' : '-->'} ${ids.get(to)}`,
    ),
    ...(omitted > 0 ? [`  more["${omitted} more neighbours"]`] : []),
    ...Object.entries(COLOURS).map(
      ([risk, colour]) => `  classDef ${risk} fill:${colour},stroke:#555,color:#000`,
    ),
    ...nodes
      .filter(({ isFocus }) => isFocus)
      .map(({ name }) => `  style ${ids.get(name)} stroke-width:3px`),
  ].join('\n');
}

export function asDot({ nodes, edges, omitted }: Diagram): string {
  const quoted = (text: string): string => JSON.stringify(text);
  return [
    'digraph ctx {',
    '  rankdir=LR;',
    '  node [shape=box, style="rounded,filled", fontname=Helvetica];',
    ...nodes.map(
      ({ name, risk, isFocus }) =>
        `  ${quoted(name)} [label=${quoted(`${name}\n${risk}`)}, fillcolor="${COLOURS[risk]}"${isFocus ? ', penwidth=3' : ''}];`,
    ),
    ...edges.map(
      ({ from, to, isWeak }) =>
        `  ${quoted(from)} -> ${quoted(to)}${isWeak ? ' [style=dashed, color=gray55]' : ''};`,
    ),
    ...(omitted > 0 ? [`  label="${omitted} more neighbours";`] : []),
    '}',
  ].join('\n');
}
