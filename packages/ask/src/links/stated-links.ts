/** The projects and tests that a change affects because a setting says so. */

import { selects, withDependents, type Graph } from '@ctxgraph/graph';
import { leavesWorkspace, nameOf, once, treeMatcher } from '@ctxgraph/workspace';
import { isLockfile } from '../lanes/lanes';
import { outsideLinks } from './outside-links';
import type { StatedLink } from './stated-link';
import { taskInputLinks } from './task-inputs';

interface AllLinks {
  affects: StatedLink[];
  inputs: () => StatedLink[];
  outside: () => StatedLink[];
}

const known = new WeakMap<Graph, AllLinks>();

/**
 * @param changed the files of the change itself.
 * @param reached what those lead to. A runner hashes no such file, but `affects` holds for it.
 * @returns each link with the first path that it matches. Its projects include their dependents.
 */
export function statedLinks(
  graph: Graph,
  changed: string[],
  reached: string[] = [],
): (StatedLink & { path: string })[] {
  const all = known.get(graph) ?? {
    affects: configLinks(graph),
    inputs: once(() => taskInputLinks(graph)),
    outside: once(() => outsideLinks(graph)),
  };
  known.set(graph, all);
  const among = (links: StatedLink[], paths: string[]): (StatedLink & { path: string })[] =>
    links.flatMap((link) => {
      const path = paths.find((each) => link.matches(each));
      return path === undefined
        ? []
        : { ...link, path, projects: withDependents(graph, link.projects) };
    });
  // Most workspaces hash these for every task, and what changed inside them is known more exactly.
  const hashed = changed.filter((path) => !isLockfile(path) && nameOf(path) !== 'package.json');
  return [
    ...among(all.affects, all.affects.length > 0 ? changed.concat(reached) : []),
    ...among(all.inputs(), hashed),
    ...(changed.some(leavesWorkspace) ? among(all.outside(), changed) : []),
  ];
}

function configLinks({ workspace: { config }, projects, files }: Graph): StatedLink[] {
  return config.affects.map((entry) => {
    const isNamed = treeMatcher(entry.tests);
    const named = [...projects.values()].filter((project) => selects(entry.projects, project));
    const tests = [...files.values()].flatMap(({ path, suite }) =>
      suite !== undefined && isNamed(path) ? path : [],
    );
    return {
      matches: treeMatcher(entry.files),
      projects: named,
      tests,
      cause: `affects them, as ${String(config.path)} says`,
      // An entry with a misspelt name must not narrow the selection to nothing.
      isComplete: named.length + tests.length > 0,
    };
  });
}
