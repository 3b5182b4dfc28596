import { join } from 'node:path';
import madge from 'madge';

/** madge's import edges, as `from -> to`. It follows relative paths only, and knows no symbols. */
export async function madgeImports(root: string, paths: string[]): Promise<Set<string>> {
  const graph = await madge(
    paths.map((path) => join(root, path)),
    { baseDir: root, fileExtensions: ['ts', 'tsx', 'mts', 'cts', 'js', 'jsx', 'mjs', 'cjs'] },
  );
  const edges = Object.entries(graph.obj());
  return new Set(edges.flatMap(([from, targets]) => targets.map((to) => `${from} -> ${to}`)));
}
