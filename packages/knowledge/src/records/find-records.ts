/** The records of a workspace, each with its standing. */

import type { Graph } from '@ctxgraph/graph';
import { folderOf, nameOf, pathWithin } from '@ctxgraph/workspace';
import { asMarkdown, RECORD_EXTENSION } from './as-markdown';
import { readRecord } from './read-record';
import type { KeptRecord, RecordText } from './record';
import { NUMBERED, recordFiles, STATUS_FOLDER, type RecordFile } from './record-files';
import { related } from './references';
import { isShipped, vendoredTest } from './vendored-skills';

/** Our own, which is about no code of the workspace. */
export const OUR_SKILL = 'ctx-adopt';

const ENDED =
  /^(super[sc]eded|replaced|rejected|declined|deprecated|obsolete|withdrawn|abandoned|cancel+ed|dropped|archived?|retired|wont|won$)/;
/** A decision that is carried out still binds; a plan or an issue is then over. */
const FINISHED = /^(done|completed?|finished|implemented|shipped|merged|closed|resolved|fixed)/;

/** In order of path. */
export async function findRecords(graph: Graph): Promise<KeptRecord[]> {
  const { files } = graph.workspace;
  const all = recordFiles(graph);
  const isCopied = all.some(({ kind }) => kind === 'skill') ? await vendoredTest(graph) : undefined;
  const isOwnSkill = (path: string): boolean =>
    !isCopied?.(path) && !isShipped(graph, path) && nameOf(folderOf(path)) !== OUR_SKILL;

  const read: [RecordFile, RecordText][] = [];
  for (const file of all.filter(({ kind, path }) => kind !== 'skill' || isOwnSkill(path))) {
    const text = asMarkdown(file.path, files.read(file.path));
    const known = files.memory.recall('record', text) as RecordText | undefined;
    read.push([
      file,
      known ?? files.memory.keep('record', text, await readRecord(file.path, text)),
    ]);
  }
  // A folder called `plans` may as well describe a price list.
  const proven = new Set(
    read
      .filter(
        ([{ isSure }, { status, appliesTo, hasSteps }]) =>
          isSure || hasSteps || (status ?? appliesTo) !== undefined,
      )
      .map(([{ folder }]) => folder),
  );

  const records = read
    .filter(([{ folder }]) => proven.has(folder))
    .map(([{ kind, path, folder }, text]): KeptRecord => {
      const inner = pathWithin(folder, folderOf(path) === folder ? path : folderOf(path));
      const name = (
        STATUS_FOLDER.test(inner) || (kind === 'decision' && !NUMBERED.test(inner))
          ? nameOf(path)
          : inner
      ).replace(RECORD_EXTENSION, '');
      const prefix = NUMBERED.exec(name)?.[2] ?? '';
      const date = /^(\d{4})-?([01]\d)-?([0-3]\d)/.exec(prefix)?.slice(1).join('-');
      const shelf = STATUS_FOLDER.test(inner) ? inner.toLowerCase() : undefined;
      const status =
        shelf !== undefined && (ENDED.test(shelf) || FINISHED.test(shelf))
          ? shelf
          : (text.status ?? shelf);
      const isOver = kind !== 'decision' && kind !== 'skill' && FINISHED.test(status ?? '');
      // A plan that shows no sign of life has most likely been carried out.
      const isSpent =
        kind === 'plan' && text.nextStep === undefined && (text.hasSteps || status === undefined);
      return {
        ...text,
        kind,
        path,
        folder,
        title: kind === 'skill' ? name : (text.title ?? name),
        status: status ?? (isSpent && text.hasSteps ? 'finished' : undefined),
        date: text.date ?? date,
        number:
          date === undefined && prefix !== '' && kind !== 'skill' ? Number(prefix) : undefined,
        isLive:
          !ENDED.test(status ?? '') &&
          !isOver &&
          !isSpent &&
          !text.references.some(({ relation }) => relation === 'superseded-by'),
      };
    });

  // The older record is often left as it was.
  for (const record of records.filter(
    ({ status }) => !/^(draft|proposed|rejected|declined|withdrawn)/.test(status ?? ''),
  )) {
    for (const older of related(records, record, 'supersedes').filter(
      (other) => other !== record && other.isLive,
    ))
      Object.assign(older, { isLive: false, status: 'superseded' });
  }
  return records;
}
