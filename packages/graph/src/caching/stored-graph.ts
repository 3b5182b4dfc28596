/** The graph as it is cached. Reading it back costs little, since only what is asked for is unpacked. */

import type { AssessedFile, AssessedProject, Entry, Export, Suite } from '@ctxgraph/model';
import { at, got, manifestOf, memo, once } from '@ctxgraph/workspace';
import type { Analysis } from '../compact/analysis';
import { Rows } from '../compact/rows';
import { SectionReader, SectionWriter } from './sections';
import { reviveFiles, storeFiles } from './stored-files';

/** The long lists stand apart, each in a row of numbers: the exports of entries, and where suites start code. */
type Head = Pick<Analysis, 'unresolved' | 'cycles' | 'warnings' | 'suites'> & {
  projects: AssessedProject[];
};

const EXPORT_FIELDS = ['name', 'file', 'symbol', 'kind', 'doc', 'outside'] as const;

export function storeGraph({
  edges,
  projects,
  suites,
  unresolved,
  cycles,
  warnings,
}: Analysis): Uint8Array[] {
  const writer = new SectionWriter();
  storeFiles(edges, writer);
  writer.json({
    projects: [...projects.values()].map((project) => ({
      ...project,
      entries: project.entries.map((entry) => ({ ...entry, exports: [] })),
    })),
    suites: suites.map(({ drives, ...suite }) => ({
      ...suite,
      drives: drives && {
        ...drives,
        runs: drives.runs.map(({ tests }) => ({ tests, starts: [] })),
      },
    })),
    unresolved,
    cycles,
    warnings,
  } satisfies Head);

  writer.rows(
    Rows.of(runsOf(suites).map(({ starts }) => starts.map((path) => got(edges.ids, path)))),
  );
  // Packages pass on each other's exports, so each value is stored once.
  const places = new Map<unknown, number>();
  const placesOf = ({ exports }: Entry): number[] => {
    const row: number[] = [];
    exports.forEach((each) => {
      EXPORT_FIELDS.forEach((field) => row.push(memo(places, each[field], () => places.size)));
    });
    return row;
  };
  writer.rows(Rows.of(entriesOf([...projects.values()]).map(placesOf)));
  writer.json([...places.keys()]);
  return writer.parts;
}

/** @param paths those from which the graph was made. */
export function reviveGraph(bytes: Buffer, paths: string[]): Analysis {
  const reader = new SectionReader(bytes);
  const edges = reviveFiles(paths, reader);
  const { projects, ...head } = reader.json()() as Head;
  const [starts, exports] = [reader.rows(), reader.rows()];
  const values = reader.json() as () => unknown[];

  runsOf(head.suites).forEach((run, row) => {
    defineLazily(run, 'starts', () => starts.map(row, (id) => at(paths, id)));
  });
  entriesOf(projects).forEach((entry, row) => {
    defineLazily(entry, 'exports', () =>
      exportsFrom(exports.map(row, (place) => values()[place] ?? undefined)),
    );
  });
  for (const project of projects)
    project.manifest &&= manifestOf(project.root, project.manifest.json);
  const files = new Map<string, AssessedFile>();
  edges.files.forEach((file) => files.set(file.path, file));
  return { ...head, files, edges, projects: new Map(projects.map((each) => [each.name, each])) };
}

function runsOf(suites: Suite[]): { starts: string[] }[] {
  return suites.flatMap(({ drives }) => drives?.runs ?? []);
}

function entriesOf(projects: AssessedProject[]): Entry[] {
  return projects.flatMap(({ entries }) => entries);
}

function exportsFrom(values: unknown[]): Export[] {
  return Array.from({ length: values.length / EXPORT_FIELDS.length }, (_, index) => {
    const [name, file, symbol, kind, doc, outside] = values.slice(
      index * EXPORT_FIELDS.length,
      (index + 1) * EXPORT_FIELDS.length,
    );
    return { name, file, symbol, kind, doc, ...(outside !== undefined && { outside }) } as Export;
  });
}

function defineLazily<T, K extends keyof T>(owner: T, key: K, make: () => T[K] & object): void {
  Object.defineProperty(owner, key, { get: once(make), enumerable: true });
}
