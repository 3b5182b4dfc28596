/** The code that a record without `applies-to` is about, told from what it mentions in passing. */

import { ownerOf, type Graph, type Project } from '@ctxgraph/graph';
import { folderOf, groupBy, isInside, joinPath } from '@ctxgraph/workspace';
import type { KeptRecord } from './record';

/** A project, a file or a folder that a record names. */
interface Mention {
  /** The file or folder, or the project's root. */
  path: string;
  project: Project | undefined;
  /** As the record spells it. */
  written: string;
}

/** Among more places than these, one that is named once is an example or a reference. */
const FEW = { files: 8, folders: 3 };
/** A folder with more files than this holds too many subjects for a single mention to mean them all. */
const LARGE = 25;

/** @param names the projects by each name that they go by. */
export function subjectsOf(
  graph: Graph,
  record: KeptRecord,
  names: Map<string, Project>,
): { projects: Project[]; paths: string[] } {
  const { files } = graph.workspace;
  const mentions = mentionsIn(graph, record, names);
  const byPath = groupBy(mentions, ({ path }) => path);
  const fileCount = [...byPath.keys()].filter((path) => files.has(path)).length;

  const isSubject = (path: string, own: Mention[]): boolean => {
    if (own.some(({ written }) => standsIn(record.headline, written))) return true;
    if (files.has(path)) return own.length > 1 || fileCount <= FEW.files;
    const inner = mentions.filter((other) => other.path !== path && isInside(path, other.path));
    // The record is about the places that it names inside, and this one is their address.
    if (inner.length >= own.length) return false;
    if (own.length > 1 && (own.length + inner.length) * 2 > mentions.length) return true;
    const isProject = own.some(({ project }) => project);
    // A skill names the packages that its steps import or run.
    if (isProject && record.kind === 'skill') return false;
    const isByName = own.some(({ written }) => written !== path && names.has(written));
    const isNarrow = isByName || files.below(path).length <= LARGE;
    return isNarrow && (byPath.size <= FEW.folders || (!isProject && own.length > 1));
  };

  const subjects = [...byPath].flatMap(([path, own]) => (isSubject(path, own) ? own : []));
  return {
    projects: subjects.flatMap(({ project }) => project ?? []),
    paths: [...new Set(subjects.flatMap(({ project, path }) => (project ? [] : path)))],
  };
}

/** One for each time that a place is named. */
function mentionsIn(graph: Graph, record: KeptRecord, names: Map<string, Project>): Mention[] {
  const { files } = graph.workspace;
  const all = [...graph.projects.values()];
  const bases = [ownerOf(graph, record.path)?.root ?? '.', '.'];
  const byPath = (written: string): Mention[] => {
    // A glob stands for its folder only if it takes every name there.
    const bare = written.replace(/(:\d.*|#.*|(\/\*+)+(\.[\w{},]+)?)$/, '');
    const path = bases
      .map((base) => joinPath(base, bare))
      .find((place) => files.has(place) || files.hasFolder(place));
    if (path === undefined) return [];
    const project = all.find(({ root }) => root === path);
    // A folder of many projects is named in passing.
    if (!project && all.some(({ root }) => isInside(path, root))) return [];
    return [{ path, project, written: bare.replace(/\/$/, '') }];
  };
  const linked = record.references
    .filter(({ relation }) => relation === 'link')
    .map(({ given }) =>
      given.startsWith('/') ? given.slice(1) : joinPath(folderOf(record.path), given),
    )
    .flatMap(byPath);
  const named = record.names.flatMap((written): Mention[] => {
    const project = names.get(written);
    if (project) return [{ path: project.root, project, written }];
    // A bare word such as `src` or `package.json` could be any project's.
    const isPath = /[^.]\/./.test(written) || all.some(({ root }) => `${root}/` === written);
    return isPath ? byPath(written) : [];
  });
  // Links to other records, and to a skill's own files, name no code.
  return [...linked, ...named].filter(
    ({ path }) => path !== '.' && (record.folder === '.' || !isInside(record.folder, path)),
  );
}

/** Whether a text holds a name as a word of its own, and not as part of a longer path. */
function standsIn(text: string, name: string): boolean {
  return text.split(/[\s`'"(),;:]+/).some((word) => word.replace(/[/.*]+$/, '') === name);
}
