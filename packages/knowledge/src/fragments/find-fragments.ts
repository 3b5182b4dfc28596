/** The fragments of a workspace: those of its shared rule sets and stacks, in order, and then its own. */

import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { foreignTest, ownRoots, type Graph } from '@ctxgraph/graph';
import { Files, globMatcher, InputError, isInside, joinPath } from '@ctxgraph/workspace';
import { stackFragments } from './from-stacks';
import { DEFAULT_INCLUDE, type LegacyConfig } from './legacy-config';
import { readFragment, type Fragment, type Source } from './read-fragment';

export interface Found extends Fragment {
  /** Its place in `extends` and then `stacks`; `Infinity` for the workspace's own. */
  layer: number;
}

export async function findFragments(
  graph: Graph,
  legacy: LegacyConfig,
  warnings: string[],
): Promise<Found[]> {
  const { files, config } = graph.workspace;
  const isForeign = foreignTest(graph.workspace, ownRoots(graph));
  const sets = config.extends.map((name) => ruleSet(graph, name));
  const shared = new Set(
    sets.flatMap(({ source, paths }) => (source.files === files ? paths : [])),
  );
  const own = [...graph.files.keys()].filter(
    (path) => legacy.isFragment(path) && files.has(path) && !shared.has(path) && !isForeign(path),
  );

  const found: Found[] = [];
  for (const [layer, { source, paths }] of sets.entries()) {
    // A shared set knows nothing of this workspace's folders.
    for (const path of paths)
      found.push({ ...(await readFragment(source, path, warnings)), target: '.', layer });
  }
  for (const [index, fragments] of (await stackFragments(graph.workspace, warnings)).entries())
    found.push(
      ...fragments.map((fragment) => ({ ...fragment, target: '.', layer: sets.length + index })),
    );
  for (const path of own)
    found.push({
      ...(await readFragment({ files, prefix: '.' }, path, warnings)),
      layer: Infinity,
    });
  return found;
}

function ruleSet(
  { workspace, projects }: Graph,
  name: string,
): { source: Source; paths: string[] } {
  const { root, files, config } = workspace;
  const isFragment = globMatcher(DEFAULT_INCLUDE);
  const folder = files.hasFolder(joinPath(name))
    ? joinPath(name)
    : [...projects.values()].find(({ manifest }) => manifest?.name === name)?.root;
  const prefix = folder === undefined ? joinPath('node_modules', name) : '.';
  if (!existsSync(join(root, prefix))) {
    throw new InputError(
      `${config.path}: "extends" names ${name}, which is neither a folder here nor an installed package.`,
    );
  }
  const source = {
    files: folder === undefined ? packageFiles(realpathSync(join(root, prefix))) : files,
    prefix,
  };
  const paths = source.files.paths.filter(
    (path) => isInside(folder ?? '.', path) && isFragment(path) && source.files.has(path),
  );
  if (paths.length === 0)
    throw new InputError(
      `${config.path}: "extends" names ${name}, which holds no *.agents.md file.`,
    );
  return { source, paths };
}

function packageFiles(root: string): Files {
  const walk = (folder: string): string[] =>
    readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
      const path = joinPath(folder, entry.name);
      return entry.isDirectory()
        ? /^(node_modules|\.git)$/.test(entry.name)
          ? []
          : walk(path)
        : [path];
    });
  return new Files(root, walk('.'));
}
