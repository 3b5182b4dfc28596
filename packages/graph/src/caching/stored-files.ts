/** The files of a stored graph: its edges as they are, and a column for each other field. */

import type { AssessedFile, TestReach } from '@ctxgraph/model';
import { at, got, memo } from '@ctxgraph/workspace';
import { EdgeIndex } from '../compact/edge-index';
import { NameEdges } from '../compact/name-edges';
import { cellOf, idIn, Rows } from '../compact/rows';
import type { SectionReader, SectionWriter } from './sections';

/** The fields that are not stored as plain columns. */
type Apart = 'path' | 'uses' | 'forwards' | 'passages' | 'users' | 'tests';
type StoredTests = Omit<TestReach, 'projects' | 'suites'> & Record<'projects' | 'suites', number>;
type Column = Exclude<keyof AssessedFile, Apart>;

/** As an object, so that the compiler misses no field. */
const COLUMNS = Object.keys({
  project: 0,
  kind: 0,
  inert: 0,
  description: 0,
  declarations: 0,
  entry: 0,
  wrappers: 0,
  isGeneratorSource: 0,
  globals: 0,
  publicNames: 0,
  mocks: 0,
  hasTests: 0,
  runnable: 0,
  suite: 0,
  imports: 0,
  loads: 0,
  missing: 0,
  externals: 0,
  aims: 0,
  risk: 0,
  untested: 0,
  usedBy: 0,
  isExample: 0,
} satisfies Record<Column, 0>) as Column[];

/** A column is cut into pages of so many files, and a question parses only those that it touches. */
const PAGE = 128;

export function storeFiles({ files, ids, names, plain }: EdgeIndex, writer: SectionWriter): void {
  writer.numbers(names.symbols.files);
  writer.numbers(names.symbols.starts);
  writer.json(names.symbols.texts());
  for (const relation of [
    names.uses,
    names.forwards,
    names.passages,
    plain.imports,
    plain.loads,
    plain.wrappers,
  ])
    writer.relation(relation);
  writer.rows(Rows.of(files.map(({ users }) => users.map((path) => cellOf(got(ids, path))))));
  // Thousands of files share each list of the projects and suites that test them, which can be long.
  const lists = new Map<unknown[], number>();
  const placeOf = (list: unknown[]): number => memo(lists, list, () => lists.size);
  const stored = files.map(({ tests }): StoredTests => ({
    own: tests.own,
    nearest: tests.nearest,
    isMocked: tests.isMocked,
    reached: tests.reached,
    isBehindMocks: tests.isBehindMocks,
    isPossible: tests.isPossible,
    projects: placeOf(tests.projects),
    suites: placeOf(tests.suites),
  }));
  writer.json([...lists.keys()]);
  const writePages = (values: unknown[]): void => {
    for (let start = 0; start < values.length; start += PAGE)
      writer.json(values.slice(start, start + PAGE));
  };
  writePages(stored);
  for (const column of COLUMNS) writePages(files.map((file) => file[column]));
}

/** @param paths those from which the graph was made. */
export function reviveFiles(paths: string[], reader: SectionReader): EdgeIndex {
  const symbols = {
    files: reader.numbers(),
    starts: reader.numbers(),
    texts: reader.json() as () => string[],
  };
  const names = new NameEdges(
    paths,
    symbols,
    reader.relation(),
    reader.relation(),
    reader.relation(),
  );
  const plain = {
    imports: reader.relation(),
    loads: reader.relation(),
    wrappers: reader.relation(),
  };
  const users = reader.rows();
  const lists = reader.json() as () => unknown[][];
  const readPages = (): ((id: number) => unknown) => {
    const pages = Array.from({ length: Math.ceil(paths.length / PAGE) }, () => reader.json());
    return (id) => (pages[Math.floor(id / PAGE)]?.() as unknown[])[id % PAGE];
  };
  const testsAt = readPages();

  class StoredFile {
    readonly #id: number;
    #uses: AssessedFile['uses'] | undefined;
    #users: string[] | undefined;
    #tests: TestReach | undefined;

    constructor(
      readonly path: string,
      id: number,
    ) {
      this.#id = id;
    }

    get uses(): AssessedFile['uses'] {
      return (this.#uses ??= names.usesBy(this.#id));
    }

    get forwards(): AssessedFile['forwards'] {
      return names.forwardsBy(this.#id);
    }

    get passages(): AssessedFile['passages'] {
      return names.passagesBy(this.#id);
    }

    get users(): string[] {
      return (this.#users ??= users.map(this.#id, (cell) => at(paths, idIn(cell))));
    }

    get tests(): TestReach {
      const stored = testsAt(this.#id) as StoredTests;
      return (this.#tests ??= {
        ...stored,
        projects: at(lists(), stored.projects) as string[],
        suites: at(lists(), stored.suites) as number[],
      });
    }

    static {
      for (const column of COLUMNS) {
        const valueAt = readPages();
        // JSON turns `undefined` into `null`, which only a project may be.
        const absent = column === 'project' ? null : undefined;
        Object.defineProperty(this.prototype, column, {
          get(this: StoredFile): unknown {
            return valueAt(this.#id) ?? absent;
          },
        });
      }
    }
  }

  const ids = new Map<string, number>();
  const files = paths.map((path, id) => {
    ids.set(path, id);
    return new StoredFile(path, id) as Pick<AssessedFile, Apart> as AssessedFile;
  });
  return new EdgeIndex(files, ids, names, plain);
}
