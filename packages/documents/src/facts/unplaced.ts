/** Source in other languages that no manifest accounts for. It is named, so that nobody takes the documents for complete. */

import {
  ECOSYSTEMS,
  isSampleFolder,
  isVendored,
  languageTitle,
  otherLanguageOf,
} from '@ctxgraph/graph';
import { compareText, memo } from '@ctxgraph/workspace';
import { code, some } from '../markdown/markdown';
import type { Context } from './context';

const SHOWN = { languages: 6, folders: 3 };

export function unplacedCode({ graph: { files, projects } }: Context): string[] {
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
  if (folders.size === 0) return [];
  const named = [...folders]
    .sort(([a], [b]) => compareText(a, b))
    .map(
      ([language, places]) =>
        `${languageTitle(language)} (${some([...places].map(code), SHOWN.folders)})`,
    );
  return [
    `No manifest that ctx reads accounts for this code, so what it uses is not known: ${some(named, SHOWN.languages)}.`,
  ];
}
