/** Reads and writes the files that hold records. */

import { mkdirSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  contentAt,
  decodeText,
  InputError,
  leavesWorkspace,
  linkAt,
  makeCacheFolder,
  realPathOf,
  statAt,
  toWorkspacePath,
  tryGit,
  writeDisposable,
} from '@ctxgraph/workspace';
import { looksLikeRecord, parseRecord, recordsIn, recordText } from './record-format';
import { usualRecordFile } from './record-place';
import { merged, type TestRecord } from './test-record';

/** All that can be read, as one record. */
export function readRecords(root: string, files: string[], warnings: string[]): TestRecord {
  return merged(
    files.flatMap((file) => {
      const text = textOf(root, file);
      if (text === undefined) warnings.push(`There is no record at ${shown(root, file)}.`);
      const parsed = text === undefined ? [] : recordsIn(text).map(parseRecord);
      const [fault] = parsed.filter((each) => typeof each === 'string');
      const sound = parsed.filter((each) => typeof each !== 'string');
      if (fault)
        warnings.push(
          `${sound.length > 0 ? 'A part of the' : 'The'} record ${shown(root, file)} is ${fault}, and is passed over.`,
        );
      return sound;
    }),
  );
}

/** Fails before the tests run, and not after. */
export function checkWritable(root: string, file: string): void {
  const text = textOf(root, file);
  const isTracked = (): boolean => Boolean(tryGit(dirname(file), 'ls-files', '--', file));
  if (text && !looksLikeRecord(text) && isTracked())
    throw new InputError(
      `${shown(root, file)} is no record, and git tracks it. Give --record-file another path.`,
    );
  if (file === usualRecordFile(root)) makeCacheFolder(root);
  else mkdirSync(dirname(file), { recursive: true });
}

export function writeRecord(
  root: string,
  file: string,
  record: TestRecord,
  warnings: string[],
): void {
  const former = textOf(root, file);
  if (former && !looksLikeRecord(former) && file !== usualRecordFile(root)) {
    let aside = `${file}.former`;
    while (statAt(aside)) aside += '~';
    renameSync(file, aside);
    warnings.push(`${shown(root, file)} was no record, and is now ${shown(root, aside)}.`);
  }
  const isLinked = linkAt(file) !== undefined && statAt(file) && file !== usualRecordFile(root);
  writeDisposable(isLinked ? realPathOf(file) : file, recordText(record));
}

export function shown(root: string, file: string): string {
  const path = toWorkspacePath(root, file);
  return leavesWorkspace(path) ? file : path;
}

function textOf(root: string, file: string): string | undefined {
  if (statAt(file)?.isFile() === false)
    throw new InputError(`${shown(root, file)} is no file. Give --record-file the path of one.`);
  const bytes = contentAt(file);
  return bytes && decodeText(bytes);
}
