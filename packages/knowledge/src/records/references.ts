/** Which record a reference means. */

import { append, folderOf, joinPath, nameOf } from '@ctxgraph/workspace';
import { RECORD_EXTENSIONS } from './as-markdown';
import type { KeptRecord, Reference } from './record';

/** For each list of records: those at a path, of a name and of a number, so that none is searched for. */
const indexes = new WeakMap<KeptRecord[], Map<string, KeptRecord[]>>();

export function related(
  records: KeptRecord[],
  from: KeptRecord,
  relation: Reference['relation'],
): KeptRecord[] {
  return from.references
    .filter((reference) => reference.relation === relation)
    .flatMap(({ given }) => recordNamed(records, from, given) ?? []);
}

/** By its path, its file's name or its number; one in the same folder first. */
export function recordNamed(
  records: KeptRecord[],
  from: KeptRecord,
  given: string,
): KeptRecord | undefined {
  const index = indexOf(records);
  const withKey = (kind: string, values: string[]): KeptRecord[] =>
    values.flatMap((value) => index.get(`${kind} ${value}`) ?? []);
  const spellings = (name: string): string[] => [
    name,
    ...RECORD_EXTENSIONS.map((extension) => `${name}.${extension}`),
  ];

  const paths = [joinPath(folderOf(from.path), given), joinPath(given.replace(/^\//, ''))];
  const number = /^(?:[a-z]{2,8}[-_ ]?)?(\d{1,6})$/i.exec(given)?.[1];
  const meant =
    number === undefined
      ? withKey('name', spellings(given))
      : withKey('number', [String(Number(number))]);
  return (
    withKey('path', paths.flatMap(spellings))[0] ??
    meant.find(({ folder }) => folder === from.folder) ??
    meant.find(({ kind }) => kind === from.kind || kind === 'decision')
  );
}

function indexOf(records: KeptRecord[]): Map<string, KeptRecord[]> {
  const known = indexes.get(records);
  if (known) return known;
  const index = new Map<string, KeptRecord[]>();
  for (const record of records) {
    const { path, folder, number } = record;
    append(index, `path ${path}`, record);
    if (folderOf(path) !== folder) append(index, `path ${folderOf(path)}`, record);
    append(index, `name ${nameOf(path)}`, record);
    if (number !== undefined) append(index, `number ${number}`, record);
  }
  indexes.set(records, index);
  return index;
}
