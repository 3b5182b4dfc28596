/** The folders in which records are kept, and the page that lists each one's. */

import { isActivePlan, type KeptRecord, type RecordKind } from '@ctxgraph/knowledge';
import {
  at,
  compareText,
  groupBy,
  isDocument,
  joinPath,
  nameOf,
  pathWithin,
} from '@ctxgraph/workspace';
import { withoutBlockText } from '../write/splice';
import { storedText } from '../write/stored-text';
import type { Context } from './context';

export interface RecordFolder {
  folder: string;
  kind: RecordKind;
  records: KeptRecord[];
  /** The page that lists its records, or else the folder. */
  start: string;
  /** Whether that page is ours to write. */
  getsIndex: boolean;
}

export function recordFolders(context: Context): RecordFolder[] {
  return [...groupBy(context.scopes.records, ({ folder }) => folder)].map(([folder, records]) => {
    const ours = mayHaveIndex(context, folder) ? context.indexPath(folder) : undefined;
    const start = keptIndex(context, folder) ?? ours ?? folder;
    return { folder, kind: at(records, 0).kind, records, start, getsIndex: start === ours };
  });
}

/** Newest first. */
export function activePlans(records: KeptRecord[]): KeptRecord[] {
  return records
    .filter(isActivePlan)
    .sort((a, b) => compareText(b.date ?? '', a.date ?? '') || compareText(b.path, a.path));
}

function mayHaveIndex(
  { graph: { workspace, projects }, scopes }: Context,
  folder: string,
): boolean {
  const { files, config } = workspace;
  return (
    config.records.index &&
    folder !== '.' &&
    !files.has('.log4brains.yml') &&
    // Other formats than Markdown belong to a site, which would publish our index or fail on it.
    !scopes.records.some((record) => record.folder === folder && !record.path.endsWith('.md')) &&
    ![...projects.values()].some(({ root }) => root === folder)
  );
}

/** An index that a person, a tool or a site keeps. */
function keptIndex({ graph: { workspace }, scopes }: Context, folder: string): string | undefined {
  const own = scopes.records
    .filter((record) => record.folder === folder)
    .map(({ path }) => pathWithin(folder, path).replace(/(\/SKILL)?\.\w+$/, ''));
  const pages = workspace.files
    .namesIn(folder)
    .filter((name) => /^(readme|index|toc)\.(mdx?|adoc|rst)$/i.test(name))
    .map((name) => joinPath(folder, name));
  return pages.find((path) => {
    const notes = isDocument(path)
      ? withoutBlockText(storedText(workspace, path))
      : workspace.files.has(path)
        ? workspace.files.read(path)
        : '';
    return (
      nameOf(path).startsWith('index.') ||
      /<!-- *(adrlog|toc)/i.test(notes) ||
      own.filter((name) => notes.includes(name)).length * 2 >= own.length
    );
  });
}
