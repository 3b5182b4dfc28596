/** The graph as it is cached: a column for each field of the files, with each value stored once. */

import type { Analysis, AssessedFile, AssessedProject, Entry, Export } from '@ctxgraph/model';
import { manifestOf } from '@ctxgraph/workspace';
import { reviveTable, ValueTable, type Place } from './value-table';

interface Stored extends Omit<Analysis, 'files' | 'projects'> {
  table: unknown[];
  /** For each field of a file, the place of each file's value. */
  columns: Record<keyof AssessedFile, Place[]>;
  /** Packages often pass on each other's exports, which so go into the table too. */
  projects: (Omit<AssessedProject, 'entries'> & {
    entries: (Omit<Entry, 'exports'> & { exports: Place })[];
  })[];
}

export function storeGraph({ files, projects, ...rest }: Analysis): string {
  const table = new ValueTable();
  const all = [...files.values()];
  const fields = Object.keys(all[0] ?? {}) as (keyof AssessedFile)[];
  const columns = fields.map((field) => [field, all.map((file) => table.place(file[field]))]);
  return table.jsonWith({
    ...rest,
    columns: Object.fromEntries(columns) as Stored['columns'],
    projects: [...projects.values()].map((project) => ({
      ...project,
      entries: project.entries.map((entry) => ({ ...entry, exports: table.place(entry.exports) })),
    })),
  } satisfies Omit<Stored, 'table'>);
}

export function reviveGraph(json: string): Analysis {
  const { table, columns, projects, ...rest } = JSON.parse(json) as Stored;
  const at = reviveTable(table);
  // Copies of one blank file share its layout, which V8 gives up when fields are added one by one.
  const blank = Object.fromEntries(Object.keys(columns).map((field) => [field, null]));
  const rows = (Object.values(columns)[0] ?? []).map((): Record<string, unknown> => ({ ...blank }));
  for (const [field, places] of Object.entries(columns)) {
    rows.forEach((row, id) => (row[field] = at(places[id])));
  }
  const files = new Map<string, AssessedFile>();
  for (const file of rows as unknown as AssessedFile[]) files.set(file.path, file);
  const revived = projects.map((project): [string, AssessedProject] => [
    project.name,
    {
      ...project,
      manifest: project.manifest && manifestOf(project.root, project.manifest.json),
      entries: project.entries.map((entry) => ({
        ...entry,
        exports: at(entry.exports) as Export[],
      })),
    },
  ]);
  return { ...rest, files, projects: new Map(revived) };
}
