import { compareText, memo, pathWithin, type File, type Graph } from '@ctxgraph/graph';
import { code } from '../render/markdown';

/** For each other project that these files import from, the names they ask for, as Markdown. */
export function namesTaken(graph: Graph, files: File[]): Map<string, string[]> {
  const ranks = new Map<string, Map<string, number>>();
  for (const { imports, kind, project } of files) {
    for (const { file, names } of imports) {
      const owner = graph.projects.get(graph.files.get(file)?.project ?? '');
      if (!owner || owner.name === project) continue;
      const known = memo(ranks, owner.name, () => new Map<string, number>());
      for (const name of names.length > 0 ? names : ['']) {
        // Whole modules first, then what the source needs, then what only tests do.
        const rank = name === '*' ? 0 : kind === 'source' ? 1 : 2;
        const label = labelOf(name, pathWithin(owner.root, file));
        known.set(label, Math.min(rank, known.get(label) ?? rank));
      }
    }
  }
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
function labelOf(name: string, file: string): string {
  if (name === '') return code(file);
  if (name === '*') return `everything in ${code(file)}`;
  return code(name === 'default' ? `${file}#default` : name);
}
