import type { File, FileImport } from '@ctxgraph/model';
import { cellOf, idIn } from '../compact/rows';
import type { Linked } from '../link/link';
import { componentsOf, cyclesAmong } from './components';

/** Only imports that run on load can see a module half made. */
export function runsOnLoad({ timing }: FileImport): boolean {
  return timing === 'eager';
}

/** The groups of files that all lead to each other by the imports that count. */
export function fileCycles(files: Map<string, File>, counts = runsOnLoad): string[][] {
  return cyclesAmong(
    [...files.values()],
    ({ path }) => path,
    ({ imports }) => imports.filter(counts).map(({ file }) => file),
  );
}

/** For each file, whether it is in a group that {@link fileCycles} gives by default. */
export function inLoadCycle({ plain, names }: Linked): Uint8Array {
  const { out } = plain.imports;
  const edges = names.paths.map((_, id) => {
    const eager: number[] = [];
    out.forEachIn(id, (cell) => {
      // An import that runs on load has neither flag.
      if (cell === cellOf(idIn(cell))) eager.push(idIn(cell));
    });
    return eager;
  });
  const isIn = new Uint8Array(edges.length);
  componentsOf(edges).leaders.forEach((leader, id) => {
    if (leader !== id) isIn[leader] = isIn[id] = 1;
  });
  return isIn;
}
