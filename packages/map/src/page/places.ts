/** The tree of folders, projects and files, and who uses whom in it. */

import type { Coverage, FileId, Level, MapData, ProjectRow, Text } from '../map-data';

export interface MapFile {
  kind: string;
  level: Level;
  coverage: Coverage;
  users: FileId[] | null;
  uses: Place[];
  nearestTests: FileId[];
  related: FileId[];
}

export interface Place extends Record<'suites' | 'reasons' | 'records' | 'notes', Text[]> {
  path: string;
  parent?: Place | undefined;
  children: Place[];
  /** All files at or below it. */
  leaves: Place[];
  holdsProjects: boolean;
  file?: MapFile;
  project?: ProjectRow;
}

export interface Neighbour {
  place: Place;
  note?: string | undefined;
}

export type Side = 'users' | 'uses';

export class Places {
  readonly byPath = new Map<string, Place>();
  readonly root = this.#at('.');
  readonly files: Place[];
  readonly projects: Place[];

  constructor(readonly data: MapData) {
    this.files = data.files.map(
      ([
        path,
        kind,
        level,
        coverage,
        users,
        nearestTests,
        suites,
        reasons,
        records,
        notes,
        related,
      ]) =>
        Object.assign(this.#at(path), {
          file: { kind, level, coverage, users, uses: [], nearestTests, related },
          suites,
          reasons,
          records,
          notes,
        }),
    );
    this.projects = data.projects.map((project) => {
      const { suites, reasons, records, notes } = project;
      return Object.assign(this.#at(project.root), { project, suites, reasons, records, notes });
    });
    for (const place of this.files) {
      for (const above of wayTo(place)) above.leaves.push(place);
      for (const user of this.withIds(place.file?.users ?? [])) user.file?.uses.push(place);
    }
    for (const above of this.projects.flatMap((place) => wayTo(place).slice(0, -1)))
      above.holdsProjects = true;
  }

  withIds(ids: FileId[]): Place[] {
    return ids.flatMap((id) => this.files[id] ?? []);
  }

  /** Projects for a project, and files outside it for anything else. The likeliest to change come first, and then the most used. */
  neighbours(place: Place, side: Side): Neighbour[] {
    const found = place.project ? this.#ofProject(place, side) : this.#ofFiles(place, side);
    const weight = ({ place: { file } }: Neighbour): number =>
      file?.kind === 'test' ? -1 : (file?.users?.length ?? 0);
    const likely = this.withIds(place.file?.related ?? []).reverse();
    return found.sort(
      (a, b) => likely.indexOf(b.place) - likely.indexOf(a.place) || weight(b) - weight(a),
    );
  }

  #ofProject(place: Place, side: Side): Neighbour[] {
    return (side === 'uses' ? [place] : this.projects).flatMap((user) =>
      (user.project?.dependencies ?? []).flatMap(([id, kind]) => {
        const used = this.projects[id];
        if (!used || (side === 'users' && used !== place)) return [];
        return {
          place: side === 'uses' ? used : user,
          note: kind === 'runtime' ? undefined : kind,
        };
      }),
    );
  }

  #ofFiles({ leaves }: Place, side: Side): Neighbour[] {
    const found = new Set(
      leaves.flatMap(({ file }) =>
        side === 'uses' ? (file?.uses ?? []) : this.withIds(file?.users ?? []),
      ),
    );
    for (const own of leaves) found.delete(own);
    return [...found].map((place) => ({ place }));
  }

  #at(path: string): Place {
    const known = this.byPath.get(path);
    if (known) return known;
    const parent =
      path === '.' ? undefined : this.#at(path.slice(0, Math.max(0, path.lastIndexOf('/'))) || '.');
    const place: Place = {
      path,
      parent,
      children: [],
      leaves: [],
      holdsProjects: false,
      suites: [],
      reasons: [],
      records: [],
      notes: [],
    };
    parent?.children.push(place);
    this.byPath.set(path, place);
    return place;
  }
}

/** From the root down to a place. */
export function wayTo(place: Place): Place[] {
  return place.parent ? [...wayTo(place.parent), place] : [place];
}

export function shortName({ path }: Place): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
