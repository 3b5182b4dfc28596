/**
 * The graph as it is cached. Links are most of it, so they are stored as rows, with each path and
 * name as its place in one table: a third of the text, and one string in memory for each.
 */

import type { Analysis } from './analyse';
import { memo } from './collections';
import type { AssessedFile, AssessedProject, FileImport, Use } from './model';
import { manifestOf } from './workspace/manifest';

type UseRow = [file: number, symbol: number, name: number, typeOnly: 0 | 1];

interface Rows {
  imports: [file: number, specifiers: number[], names: number[], timing: FileImport['timing']][];
  uses: UseRow[];
  forwards: UseRow[];
  passages: [file: number, typeOnly: 0 | 1][];
  users: number[];
}

interface Stored extends Omit<Analysis, 'files' | 'projects'> {
  table: string[];
  files: (Omit<AssessedFile, keyof Rows> & Rows)[];
  projects: AssessedProject[];
}

export function storeGraph(analysis: Analysis): string {
  const places = new Map<string, number>();
  const place = (text: string): number => memo(places, text, () => places.size);
  const useRow = ({ file, symbol, name, typeOnly }: Use): UseRow => [
    place(file),
    place(symbol),
    place(name),
    typeOnly ? 1 : 0,
  ];
  const files = [...analysis.files.values()].map((file): Stored['files'][number] => ({
    ...file,
    imports: file.imports.map((to) => [
      place(to.file),
      to.specifiers.map(place),
      to.names.map(place),
      to.timing,
    ]),
    uses: file.uses.map(useRow),
    forwards: file.forwards.map(useRow),
    passages: file.passages.map((to) => [place(to.file), to.typeOnly ? 1 : 0]),
    users: file.users.map(place),
  }));
  const stored: Stored = {
    ...analysis,
    table: [...places.keys()],
    files,
    projects: [...analysis.projects.values()],
  };
  // One character beyond ASCII would make V8 decode it all slowly, into twice the memory.
  return JSON.stringify(stored).replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function reviveGraph(json: string): Analysis {
  const { table, files, projects, ...rest } = JSON.parse(json) as Stored;
  const text = (place: number): string => table[place] ?? '';
  const use = (row: UseRow): Use => ({
    file: text(row[0]),
    symbol: text(row[1]),
    name: text(row[2]),
    typeOnly: row[3] === 1,
  });
  const revive = (file: Stored['files'][number]): AssessedFile => ({
    ...file,
    imports: file.imports.map((row) => ({
      file: text(row[0]),
      specifiers: row[1].map(text),
      names: row[2].map(text),
      timing: row[3],
    })),
    uses: file.uses.map(use),
    forwards: file.forwards.map(use),
    passages: file.passages.map((row) => ({ file: text(row[0]), typeOnly: row[1] === 1 })),
    users: file.users.map(text),
  });
  for (const project of projects)
    project.manifest &&= manifestOf(project.root, project.manifest.json);
  return {
    ...rest,
    files: new Map(files.map((file) => [file.path, revive(file)])),
    projects: new Map(projects.map((project) => [project.name, project])),
  };
}
