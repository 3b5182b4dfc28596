/** Records that point at nothing, at each other in a circle, or that share a number. Their prose is history, and is not checked. */

import { cyclesAmong, type Graph } from '@ctxgraph/graph';
import {
  NUMBERED,
  recordNamed,
  related,
  selectedBy,
  STATUS_FOLDER,
  type KeptRecord,
} from '@ctxgraph/knowledge';
import {
  append,
  didYouMean,
  folderOf,
  groupBy,
  joinPath,
  nameOf,
  stemOf,
} from '@ctxgraph/workspace';
import type { Finding } from '../reading/finding';
import { percentDecoded } from '../reading/passages';

export function badRecords(graph: Graph, all: KeptRecord[]): Finding[] {
  const records = all.filter(({ kind }) => kind !== 'skill');
  const finding = (
    { path: file }: KeptRecord,
    line: number,
    subject: string,
    message: string,
    fix: string,
  ): Finding => ({ rule: 'bad-record', severity: 'error', file, line, subject, message, fix });
  const folders = new Set(records.map(({ folder }) => folder));

  const dangling = records.flatMap((record) =>
    record.references
      .filter(({ relation, given }) => {
        const path = joinPath(folderOf(record.path), percentDecoded(given));
        const isToRecord =
          relation !== 'link' ||
          (folders.has(folderOf(path)) && NUMBERED.test(nameOf(path)) && path.endsWith('.md'));
        return (
          isToRecord && !graph.workspace.files.has(path) && !recordNamed(records, record, given)
        );
      })
      .map(({ given, line }) =>
        finding(
          record,
          line,
          given,
          `There is no record ${given}.`,
          'Correct or remove the reference.',
        ),
      ),
  );
  const idle = all
    .filter(({ isLive }) => isLive)
    .flatMap((record) =>
      (record.appliesTo ?? [])
        .filter(({ given }) =>
          Object.values(selectedBy(graph, record, given)).every((found) => found.length === 0),
        )
        .map(({ given, line }) =>
          finding(
            record,
            line,
            given,
            `It applies to "${given}", which matches nothing.`,
            didYouMean(given, graph.projects.keys()).trim() || 'Name a project, a path or a glob.',
          ),
        ),
    );
  const circles = (['supersedes', 'outranks'] as const).flatMap((relation) => {
    const next = (record: KeptRecord): KeptRecord[] => [
      ...related(records, record, relation),
      ...(relation === 'supersedes' ? (replaced.get(record) ?? []) : []),
    ];
    const replaced = new Map<KeptRecord, KeptRecord[]>();
    for (const older of records)
      for (const newer of related(records, older, 'superseded-by')) append(replaced, newer, older);
    const selves = records
      .filter((record) => next(record).includes(record))
      .map(({ path }) => [path]);
    return [
      ...selves,
      ...cyclesAmong(
        records,
        ({ path }) => path,
        (record) => next(record).map(({ path }) => path),
      ),
    ].flatMap((paths) =>
      records
        .filter(({ path }) => path === paths[0])
        .map((first) => {
          const line =
            first.references.find((reference) =>
              reference.relation.startsWith(relation.slice(0, -1)),
            )?.line ?? 1;
          return finding(
            first,
            line,
            relation,
            `"${relation}" goes in a circle: ${paths.map(nameOf).join(', ')}.`,
            'Decide which one holds.',
          );
        }),
    );
  });
  // Where each record has a folder, its files share the number. A category may count by itself.
  const seriesOf = ({ path, folder }: KeptRecord): string =>
    STATUS_FOLDER.test(nameOf(folderOf(path))) || NUMBERED.test(nameOf(folderOf(path)))
      ? folder
      : folderOf(path);
  const numbered = groupBy(
    records.filter(({ number }) => number !== undefined),
    (record) => JSON.stringify([seriesOf(record), record.kind, record.number]),
  );
  const doubled = [...numbered.values()].flatMap(([first, ...others]) =>
    others
      .filter(
        (other) =>
          first &&
          (folderOf(other.path) !== folderOf(first.path) ||
            (NUMBERED.test(nameOf(other.path)) && stemOf(other.path) !== stemOf(first.path))),
      )
      .map((other) =>
        finding(
          other,
          1,
          'number',
          `${String(first?.path)} has the number ${String(other.number)} too.`,
          'Give the later one the next free number.',
        ),
      ),
  );
  const unread = records.flatMap((record) =>
    record.problem
      ? {
          ...finding(
            record,
            record.problem.line,
            'front matter',
            `In the front matter: ${record.problem.message}`,
            'Correct it, or its lists are not read.',
          ),
          severity: 'warning' as const,
        }
      : [],
  );
  return [...dangling, ...idle, ...circles, ...doubled, ...unread];
}
