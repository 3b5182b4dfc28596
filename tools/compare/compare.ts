/** Holds the product's graph of a checkout against two references. */

import { lstatSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { graphOf, isScript } from '../product';
import { compilerGraph } from './compiler-graph';
import { madgeImports } from './madge-graph';
import { packageSources } from './package-sources';

export interface Agreement {
  /** How many facts the reference has. */
  expected: number;
  missing: string[];
  extra: string[];
}

export type Comparison = Record<'compiler imports' | 'compiler uses' | 'madge imports', Agreement>;

/** @param prefix only the files whose path starts with this are compared as importers. */
export async function compare(checkout: string, prefix: string): Promise<Comparison> {
  const root = realpathSync(checkout);
  const graph = graphOf(root);
  // The references read no Vue, Svelte or CSS, and take a symbolic link for a file of its own.
  const scripts = graph.files.filter(
    ({ path }) => isScript(path) && lstatSync(join(root, path)).isFile(),
  );
  const files = scripts.filter(({ path }) => path.startsWith(prefix));
  const paths = files.map(({ path }) => path);
  const [importers, targets] = [new Set(paths), new Set(scripts.map(({ path }) => path))];
  const comparable = (facts: Iterable<string>): Set<string> =>
    new Set(
      [...facts].filter((fact) => {
        const [from = '', to = ''] = fact.split(/ -> |#/);
        return importers.has(from) && targets.has(to);
      }),
    );
  const agreement = (reference: Set<string>, ours: string[]): Agreement => {
    const [expected, found] = [comparable(reference), comparable(ours)];
    return {
      expected: expected.size,
      missing: [...expected].filter((fact) => !found.has(fact)).sort(),
      extra: [...found].filter((fact) => !expected.has(fact)).sort(),
    };
  };

  const imports = files.flatMap((file) => file.imports.map((to) => `${file.path} -> ${to}`));
  const uses = files.flatMap((file) =>
    file.uses.map((use) => `${file.path} -> ${use.file}#${use.symbol}`),
  );
  const sources = packageSources(
    root,
    graph.projects.map((project) => project.root),
  );
  const compiler = compilerGraph(root, paths, sources);
  return {
    'compiler imports': agreement(compiler.imports, imports),
    'compiler uses': agreement(compiler.uses, uses),
    'madge imports': agreement(await madgeImports(root, paths), imports),
  };
}
