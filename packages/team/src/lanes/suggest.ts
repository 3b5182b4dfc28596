/** Splits a piece of work into lanes that can run side by side, in waves that follow each other. */

import { lanesUsedBy, neededBy, type Lane } from '@ctxgraph/ask';
import { cyclesAmong, type Graph } from '@ctxgraph/graph';
import { at, binaryAnywhere, closure, got, inLayers, shellLine } from '@ctxgraph/workspace';
import { claimOf, overlapOf } from './claims';

export async function suggestLanes(graph: Graph, cwd: string, targets: string[]): Promise<string> {
  const singles = await Promise.all(
    [...new Set(targets)].map(async (target) => ({
      name: target,
      claims: [await claimOf(graph, target, cwd)],
    })),
  );
  const uses = new Map(
    singles.map((single) => [
      single.name,
      [...lanesUsedBy(graph, single, singles).keys(), ...throughOthers(graph, single, singles)],
    ]),
  );
  const shares = (name: string): string[] => {
    const own = singles.filter((single) => single.name === name);
    return singles
      .filter((other) =>
        own.some((single) => single !== other && overlapOf(graph, single, other).length > 0),
      )
      .map((other) => other.name);
  };
  // Those that overlap or use each other cannot be told apart.
  const joined = cyclesAmong(
    singles,
    ({ name }) => name,
    ({ name }) => [...got(uses, name), ...shares(name)],
  );
  const groups = [
    ...joined,
    ...singles
      .filter(({ name }) => !joined.some((group) => group.includes(name)))
      .map(({ name }) => [name]),
  ];

  const lanes = new Map<string, string[]>();
  for (const group of groups) {
    const stem =
      at(group, 0)
        .replace(/\/?[*?{].*|\/$/, '')
        .replace(/.*[/:]|\.\w+$/g, '')
        .replace(/[^a-z\d]+/gi, '-')
        .replace(/^-|-$/g, '') || 'lane';
    lanes.set(lanes.has(stem) ? `${stem}-${lanes.size + 1}` : stem, group);
  }
  const needs = (name: string): string[] =>
    [...lanes]
      .filter(
        ([other, group]) =>
          other !== name &&
          got(lanes, name).some((target) => got(uses, target).some((used) => group.includes(used))),
      )
      .map(([other]) => other);
  const waves = inLayers([...lanes.keys()], needs);
  return waves
    .map((names, index) =>
      [
        `${waves.length > 1 ? `Wave ${index + 1}${index > 0 ? ', once the one before is merged' : ''}` : 'Side by side'}:`,
        ...names.map(
          (name) =>
            `  ${name}: ${got(lanes, name).join(', ')}${needs(name).length > 0 ? `; uses ${needs(name).join(', ')}` : ''}`,
        ),
        `  ${shellLine([...binaryAnywhere(graph.workspace, 'ctx'), 'lane', 'add', ...names.map((name) => `${name}=${got(lanes, name).join()}`)])}`,
      ].join('\n'),
    )
    .join('\n\n');
}

/** The other targets whose projects this one's depends on, over any number of steps. */
function throughOthers(
  graph: Graph,
  single: Pick<Lane, 'name' | 'claims'>,
  singles: Pick<Lane, 'name' | 'claims'>[],
): string[] {
  const projectsOf = ({ claims }: typeof single): string[] =>
    [...graph.projects.values()]
      .filter(({ root }) => claims.some(({ pattern }) => pattern === root))
      .map(({ name }) => name);
  const needs = (name: string): string[] => neededBy(graph, name);
  const below = closure(projectsOf(single).flatMap(needs), needs);
  return singles
    .filter((other) => other !== single && projectsOf(other).some((name) => below.has(name)))
    .map(({ name }) => name);
}
