/** Which live records apply to a file or a project. */

import { ownerOf, selects, type Graph, type Project } from '@ctxgraph/graph';
import {
  compareText,
  folderOf,
  isInside,
  joinPath,
  leavesWorkspace,
  once,
  treeMatcher,
} from '@ctxgraph/workspace';
import { findRecords } from './find-records';
import type { KeptRecord, RecordKind } from './record';
import { related } from './references';
import { subjectsOf } from './subjects';

interface Scope {
  record: KeptRecord;
  /** Those that it applies to as a whole. */
  projects: Set<string>;
  /** Files and folders. */
  paths: string[];
}

const KINDS: RecordKind[] = ['issue', 'decision', 'plan', 'spec', 'skill'];

export class Scopes {
  readonly #scopes: Scope[];

  constructor(
    private readonly graph: Graph,
    readonly records: KeptRecord[],
  ) {
    const names = once(
      () =>
        new Map(
          [...graph.projects.values()].flatMap((project) =>
            [project.name, project.manifest?.name ?? [], project.parts.map(({ name }) => name)]
              .flat()
              .map((name) => [name, project] as const),
          ),
        ),
    );
    this.#scopes = records
      .filter(({ isLive }) => isLive)
      .map((record) =>
        record.appliesTo ? statedScope(graph, record) : namedScope(graph, record, names()),
      );
  }

  /** Those that name the file come first, then those of its folder, and then those of its project. */
  ofFile(path: string): KeptRecord[] {
    const project = this.graph.files.get(path)?.project ?? ownerOf(this.graph, path)?.name ?? '';
    return this.#ranked(({ paths, projects }) =>
      paths.includes(path)
        ? 0
        : paths.some((folder) => isInside(folder, path))
          ? 1
          : projects.has(project)
            ? 2
            : undefined,
    );
  }

  ofProject({ name, root }: Project): KeptRecord[] {
    const isOwn = (path: string): boolean =>
      isInside(root, path) && ownerOf(this.graph, `${path}/`)?.name === name;
    return this.#ranked(({ paths, projects }) =>
      projects.has(name) ? 0 : paths.some(isOwn) ? 1 : undefined,
    );
  }

  #ranked(distanceOf: (scope: Scope) => number | undefined): KeptRecord[] {
    const found = this.#scopes.flatMap((scope) => {
      const distance = distanceOf(scope);
      return distance === undefined ? [] : { record: scope.record, distance };
    });
    const outranked = new Set(
      found.flatMap(({ record }) => related(this.records, record, 'outranks')),
    );
    const rank = ({ record, distance }: (typeof found)[number]): number =>
      Number(outranked.has(record)) * 1000 +
      Number(record.kind === 'skill') * 100 +
      distance * 10 +
      KINDS.indexOf(record.kind);
    // Later names are newer records.
    return found
      .sort((a, b) => rank(a) - rank(b) || compareText(b.record.path, a.record.path))
      .map(({ record }) => record);
  }
}

/** What one entry of `applies-to` selects: projects by name, folder, glob or `tag:`, or else files. */
export function selectedBy(
  graph: Graph,
  record: KeptRecord,
  given: string,
): { projects: string[]; paths: string[] } {
  const { files } = graph.workspace;
  const projects = [...graph.projects.values()].filter(
    (project) => selects([given], project) || project.manifest?.name === given,
  );
  const places = ['.', ownerOf(graph, record.path)?.root ?? '.', folderOf(record.path)].map(
    (base) => joinPath(base, given.replace(/^\/|#[^/]*$/g, '')),
  );
  const literal = places.find((path) => files.has(path) || files.hasFolder(path));
  const matched = (): string[] =>
    /[*?{[]/.test(given)
      ? files.paths.filter(treeMatcher(places.filter((place) => !leavesWorkspace(place))))
      : [];
  return {
    projects: projects.map(({ name }) => name),
    paths: projects.length > 0 ? [] : literal === undefined ? matched() : [literal],
  };
}

function statedScope(graph: Graph, record: KeptRecord): Scope {
  const selected = (record.appliesTo ?? []).map(({ given }) => selectedBy(graph, record, given));
  const paths = selected.flatMap((each) => each.paths);
  const folders = paths.filter((path) => graph.workspace.files.hasFolder(path));
  const below = [...graph.projects.values()].filter(({ root }) =>
    folders.some((folder) => isInside(folder, root)),
  );
  return {
    record,
    projects: new Set([
      ...selected.flatMap(({ projects }) => projects),
      ...below.map(({ name }) => name),
    ]),
    paths,
  };
}

function namedScope(graph: Graph, record: KeptRecord, names: Map<string, Project>): Scope {
  const home = ownerOf(graph, record.path);
  const { projects, paths } = subjectsOf(graph, record, names);
  const whole = home && home.root !== '.' ? [home, ...projects] : projects;
  return { record, projects: new Set(whole.map(({ name }) => name)), paths };
}

export async function scopesOf(graph: Graph): Promise<Scopes> {
  return new Scopes(graph, await findRecords(graph));
}
