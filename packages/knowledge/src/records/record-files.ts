/** Which files are records, by where people keep them. */

import { foreignTest, isSampleFolder, isVendored, ownRoots, type Graph } from '@ctxgraph/graph';
import { folderOf, joinPath, memo, nameOf, type Workspace } from '@ctxgraph/workspace';
import { RECORD_EXTENSION } from './as-markdown';
import type { RecordKind } from './record';

export interface RecordFile {
  kind: RecordKind;
  path: string;
  folder: string;
  /** False where only its text can show that the folder's name does not mean something else. */
  isSure: boolean;
}

const FOLDERS: [RecordKind, RegExp][] = [
  [
    'decision',
    /^(adrs?|decisions|(architecture|architectural|design)[-_]decisions?([-_]records)?|decision[-_](records|log))$/i,
  ],
  ['plan', /^((exec|implementation)[-_])?plans$/i],
  ['spec', /^((product|tech|design)[-_])?specs$|^(rfcs|proposals)$/i],
  ['issue', /^(known[-_])?issues$/i],
];
const NO_RECORD =
  /^(readme|index|toc|changelog|contributing|agents(\.\w+)?|claude|gemini|.*\.agents|_.*|(\w+[-_])?template([-_].*)?)\.\w+$/i;
/** Where each record has a folder, these are the record, and the rest are its notes. */
const MAIN_FILE = /^(spec|plan|proposal|requirements|readme|index)\.\w+$/i;
export const STATUS_FOLDER =
  /^(active|current|in[-_]progress|open|todo|backlog|drafts?|proposed|accepted|done|completed?|closed|resolved|archived?|rejected|superseded|implemented)$/i;
/** A number or a date in front of the name. */
export const NUMBERED = /^([a-z]{2,5}[-_]?)?(\d{4}-\d\d-\d\d|\d+)(?=[-_.]|$)/i;

export function recordFiles(graph: Graph): RecordFile[] {
  const { files } = graph.workspace;
  const stated = statedFolders(graph.workspace);
  const kinds = new Map<string, RecordKind | undefined>();
  const kindOfFolder = (folder: string): RecordKind | undefined =>
    memo(kinds, folder, () => stated.get(folder) ?? kindByName(folder));

  const found = files.paths.flatMap((path): RecordFile[] => {
    if (!RECORD_EXTENSION.test(path)) return [];
    const [name, parent] = [nameOf(path), folderOf(path)];
    if (name === 'SKILL.md')
      return nameOf(folderOf(parent)) === 'skills'
        ? [{ kind: 'skill', path, folder: folderOf(parent), isSure: true }]
        : [];
    const folder = kindOfFolder(parent) ? parent : folderOf(parent);
    const kind = kindOfFolder(folder);
    if (!kind)
      return /^adr[-_]?\d+[-_.]/i.test(name)
        ? [{ kind: 'decision', path, folder: parent, isSure: true }]
        : [];

    const isOwnFolder =
      folder !== parent &&
      !STATUS_FOLDER.test(nameOf(parent)) &&
      (kind !== 'decision' || NUMBERED.test(nameOf(parent)));
    if (isOwnFolder ? !MAIN_FILE.test(name) : NO_RECORD.test(name)) return [];
    const isSure =
      stated.has(folder) ||
      /^adr|decision.|known|exec/i.test(nameOf(folder)) ||
      /(^|\/)\.\w+\/[^/]+$/.test(folder) ||
      NUMBERED.test(isOwnFolder ? nameOf(parent) : name);
    return [{ kind: isOwnFolder && name === 'plan.md' ? 'plan' : kind, path, folder, isSure }];
  });
  if (found.length === 0) return [];
  const isForeign = foreignTest(graph.workspace, ownRoots(graph));
  const isApart = (folder: string): boolean =>
    isSampleFolder(`${folder}/`) ||
    isVendored(`${folder}/`) ||
    /(^|\/)([\w-]+-)?(tests?|e2e|__\w+__)\/|\/(skills|src|content|pages|i18n|versioned_docs)\/./.test(
      `/${folder}/`,
    );
  return found.filter(
    ({ path, folder }) =>
      graph.files.has(path) &&
      files.isRegular(path) &&
      // `docs` may be a site that installs by itself, and is still where the workspace keeps these.
      (stated.has(folder) ||
        /^docs?\/[^/]+$/.test(folder) ||
        !(isApart(folder) || isForeign(path))),
  );
}

export function kindByName(folder: string): RecordKind | undefined {
  return FOLDERS.find(([, pattern]) => pattern.test(nameOf(folder)))?.[0];
}

/** Those that our config or that of adr-tools names. */
export function statedFolders({ files, config }: Workspace): Map<string, RecordKind> {
  const ofAdrTools = files.has('.adr-dir')
    ? { [files.read('.adr-dir').trim()]: 'decision' as const }
    : {};
  return new Map(
    Object.entries({ ...ofAdrTools, ...config.records.folders }).map(([folder, kind]) => [
      joinPath(folder),
      kind,
    ]),
  );
}
