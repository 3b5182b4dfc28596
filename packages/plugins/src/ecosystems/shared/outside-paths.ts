import type { Intake } from '@ctxgraph/model';
import { isInside, type Files } from '@ctxgraph/workspace';

/**
 * The files and folders outside a project, of the paths that its build names. A folder above the
 * project is a place to work in, and no input. None makes an edge, since we do not know its use.
 */
export function intakesAt(files: Files, root: string, paths: string[]): Intake[] {
  return [...new Set(paths)]
    .filter((path) => path !== root && !isInside(root, path) && !isInside(path, root))
    .flatMap((path) => {
      if (path.includes('*') || files.has(path)) return { glob: path };
      return files.hasFolder(path) ? { glob: `${path}/**` } : [];
    });
}
