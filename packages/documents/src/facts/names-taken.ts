import type { File, Graph } from '@ctxgraph/graph';
import { compareText, memo, pathWithin } from '@ctxgraph/workspace';
import { code } from '../markdown/markdown';

/** For each other project that these files import from, the names they ask for, as Markdown. */
export function namesTaken(graph: Graph, files: File[]): Map<string, string[]> {
  const ranks = new Map<string, Map<string, number>>();
  // The files of a project repeat each other's imports.
  const labels = new Map<string, string>();
  files.forEach(({ imports, kind, project }) => {
    imports.forEach(({ file, names }) => {
      const owner = graph.projects.get(graph.files.get(file)?.project ?? '');
      if (!owner || owner.name === project) return;
      const known = memo(ranks, owner.name, () => new Map<string, number>());
      (names.length > 0 ? names : ['']).forEach((name) => {
        // Whole modules first, then what the source needs, then what only tests do.
        const rank = name === '*' ? 0 : kind === 'source' ? 1 : 2;
        const label =
          name === '' || name === '*' || name === 'default'
            ? labelForFile(name, pathWithin(owner.root, file))
            : memo(labels, name, () => code(name));
        known.set(label, Math.min(rank, known.get(label) ?? rank));
      });
    });
  });
  return new Map(
    [...ranks].map(([owner, known]) => [
      owner,
      [...known]
        .sort((a, b) => a[1] - b[1] || compareText(a[0].slice(0, -1), b[0].slice(0, -1)))
        .map(([label]) => label),
    ]),
  );
}

/** `default` alone would not say whose. */
function labelForFile(name: string, file: string): string {
  if (name === '') return code(file);
  if (name === '*') return `everything in ${code(file)}`;
  return code(`${file}#default`);
}
