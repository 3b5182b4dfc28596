/** What the page is given. Rows are tuples, and repeated texts are stored once, to keep it small. */

/** A place in `texts`. */
export type Text = number;
/** A place in `files`. */
export type FileId = number;

export type Level = 'high' | 'medium' | 'low' | 'unknown';
/** `other` is for a file with nothing to test. */
export type Coverage = 'untested' | 'possible' | 'reached' | 'other';

export type FileRow = [
  path: string,
  kind: string,
  level: Level,
  coverage: Coverage,
  /** `null` where its language is not parsed. */
  users: FileId[] | null,
  nearestTests: FileId[],
  suites: Text[],
  reasons: Text[],
  records: Text[],
  /** Its purpose, and what loads it. */
  notes: Text[],
  /** Likeliest to change with it first. */
  related: FileId[],
];

export interface ProjectRow {
  name: string;
  root: string;
  level: Level;
  /** By place in `projects`, with the kind of each. */
  dependencies: [project: number, kind: string][];
  suites: Text[];
  reasons: Text[];
  records: Text[];
  notes: Text[];
}

export interface MapChange {
  base: string;
  /** Paths, since a file may be deleted or left out. */
  edited: string[];
  /** Nearest first. */
  reached: [file: FileId, steps: number][];
  projects: string[];
  broken: { file: string; what: string; importers: string[] }[];
}

export interface MapData {
  title: string;
  texts: string[];
  files: FileRow[];
  projects: ProjectRow[];
  change: MapChange | null;
  /** The path that is selected while the address names none. */
  focus: string | null;
}
