import type { File, FileImport } from '@ctxgraph/model';
import { cyclesAmong } from './components';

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
