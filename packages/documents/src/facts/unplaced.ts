/** Source in other languages that no manifest accounts for. It is named, so that nobody takes the documents for complete. */

import {
  ECOSYSTEMS,
  isSampleFolder,
  isVendored,
  otherLanguageOf,
  type Graph,
} from '@ctxgraph/graph';
import { compareText, memo } from '@ctxgraph/workspace';

export function unplacedCode({
  files,
  projects,
}: Graph): { language: string; folders: string[] }[] {
  const folders = new Map<string, Set<string>>();
  files.forEach(({ path, kind, inert, project }) => {
    const language = kind === 'source' && !inert ? otherLanguageOf(path) : undefined;
    if (language === undefined || isSampleFolder(path) || isVendored(path) || path.startsWith('.'))
      return;
    const owner = projects.get(project ?? '');
    const isPlaced = ECOSYSTEMS.some(
      ({ tool, languages }) =>
        languages.includes(language) && owner?.parts.some((part) => part.tool === tool),
    );
    if (isPlaced || owner?.excluded) return;
    const top = /^[^/]+(\/[^/]+)?(?=\/)/.exec(path)?.[0] ?? '.';
    memo(folders, language, () => new Set<string>()).add(
      owner && owner.root !== '.' ? owner.root : top,
    );
  });
  return [...folders]
    .sort(([a], [b]) => compareText(a, b))
    .map(([language, places]) => ({ language, folders: [...places] }));
}
