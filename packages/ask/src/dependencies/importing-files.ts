import { isComponent, isStylesheet, stylesheetSpecifiers, type Graph } from '@ctxgraph/graph';
import { append } from '@ctxgraph/workspace';
import { textOf } from '../users/namers';

/** The files that import each package from outside. An import of `x` is one of `@types/x` too. */
export function importingFiles(graph: Graph): Map<string, string[]> {
  const { files, projects, workspace } = graph;
  const declared = new Set(
    [workspace, ...projects.values()].flatMap(({ manifest }) => [
      ...(manifest?.dependencies.keys() ?? []),
    ]),
  );
  // The graph holds no packages for styles, where a bare name may as well be a file beside them.
  const inStyles = (path: string): string[] =>
    isStylesheet(path) || isComponent(path)
      ? stylesheetSpecifiers(textOf(graph, path))
          .flatMap(
            (specifier) =>
              /^(?:.*node_modules\/|pkg:)?((?:@[^/]+\/)?[^/]+)/.exec(specifier)?.[1] ?? [],
          )
          .filter((name) => declared.has(name))
      : [];

  const importers = new Map<string, string[]>();
  files.forEach(({ path, externals, inert }) => {
    if (inert) return;
    const types = externals.map((name) => `@types/${name.replace(/^@(.*)\//, '$1__')}`);
    for (const name of new Set([...externals, ...types, ...inStyles(path)]))
      append(importers, name, path);
  });
  return importers;
}
