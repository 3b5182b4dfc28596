/** What the workspace holds today, or may hold on a developer's machine. */

import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ownerOf, type Graph } from '@ctxgraph/graph';
import { closure, exists, folderOf, isInside, isSecret, onDisk } from '@ctxgraph/workspace';
import { PathSet } from './path-set';

export class Present {
  readonly paths: PathSet;
  /** The names of the workspace's packages and of all that they depend on. */
  readonly packages: Set<string>;
  readonly scripts: Set<string>;
  readonly #folders: Set<string>;

  constructor(private readonly graph: Graph) {
    const { files, manifest } = graph.workspace;
    const paths = files.paths.concat(files.absent.sparse);
    this.#folders = closure(paths.map(folderOf), (folder) => [folderOf(folder)]);
    this.paths = new PathSet([...paths, ...this.#folders]);
    const manifests = [
      manifest ?? [],
      ...[...graph.projects.values()].map((project) => project.manifest ?? []),
    ].flat();
    this.packages = new Set(
      manifests.flatMap(({ name, dependencies }) => [name ?? [], [...dependencies.keys()]].flat()),
    );
    this.scripts = new Set(manifests.flatMap(({ scripts }) => Object.keys(scripts)));
  }

  hasFolder(path: string): boolean {
    return this.#folders.has(path);
  }

  has(path: string): boolean {
    return this.paths.alike(path).includes(path);
  }

  /** What is ignored, secret or in a submodule cannot be seen to be missing. */
  mayHave(path: string): boolean {
    const { root, files } = this.graph.workspace;
    return (
      this.has(path) ||
      // An empty folder is what a move leaves behind, and no clone has it.
      (exists(join(root, path)) && !isHollow(onDisk(join(root, path)))) ||
      files.isIgnored(path) ||
      files.isIgnored(`${path}/`) ||
      isSecret(path) ||
      files.absent.submodules.some((folder) => folder === path || isInside(folder, path))
    );
  }

  /** The folders from which a file may give a path, nearest first. */
  basesOf(file: string): string[] {
    return [...new Set([folderOf(file), ownerOf(this.graph, file)?.root ?? '.', '.'])];
  }
}

/** Whether a folder holds nothing but folders, and what an install or a build left there. */
function isHollow(absolute: string): boolean {
  return (
    statSync(absolute).isDirectory() &&
    readdirSync(absolute, { withFileTypes: true }).every(
      (entry) =>
        entry.isDirectory() &&
        (/^(node_modules|dist|\.turbo)$/.test(entry.name) || isHollow(join(absolute, entry.name))),
    )
  );
}
