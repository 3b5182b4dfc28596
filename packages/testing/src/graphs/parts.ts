/** Short views of the projects of other ecosystems. */

import { buildGraph, withDependents } from '@ctxgraph/graph';
import type { Graph, Part } from '@ctxgraph/model';
import { at, got, readWorkspace } from '@ctxgraph/workspace';
import { repositoryWith, type Tree } from '../workspaces';

export async function partsIn(tree: Tree): Promise<Graph> {
  return buildGraph(await readWorkspace(repositoryWith(tree)), { writeCache: false });
}

/** Each project as `name@root`, with its dependencies as `name:kind`. */
export function edgesIn({ projects }: Graph): Record<string, string> {
  return Object.fromEntries(
    [...projects.values()].map(({ name, root, dependencies }) => [
      `${name}@${root}`,
      dependencies.map(({ project, kind }) => `${project}:${kind}`).join(' '),
    ]),
  );
}

export function partOf({ projects }: Graph, name: string): Part {
  return at(got(projects, name).parts, 0);
}

export function testOf(graph: Graph, name: string): string | undefined {
  const test = partOf(graph, name).commands.find(({ role }) => role === 'Test');
  return test && `${test.cwd}$ ${test.args.join(' ')}`;
}

export function intakesOf(graph: Graph, name: string): string[] {
  return partOf(graph, name).intakes.map(({ glob }) => glob);
}

/** The projects that a change to one affects, or to a test of it. */
export function affectedIn(graph: Graph, name: string, test?: string): string[] {
  return withDependents(graph, [got(graph.projects, name)], test).map((project) => project.name);
}
