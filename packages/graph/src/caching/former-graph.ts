/**
 * The stored graph, after edits that cannot have changed who uses some files. Risk and tests flow
 * from a file's users to the file, so what other code takes from elsewhere does not bear on them.
 * In any doubt there is no answer, and the graph is built again.
 */

import {
  append,
  closure,
  folderOf,
  foldersUp,
  got,
  readCache,
  readDerived,
} from '@ctxgraph/workspace';
import type { Analysis, File } from '../model';
import type { Declaration, Import, Module } from '../parse/module';
import type { Resolution } from '../resolve/resolution';
import { isTestProject } from '../suites/drivers';
import type { Edit } from './cached-modules';
import { reviveGraph } from './stored-graph';
import type { Survey } from './survey';

export async function formerGraph(survey: Survey, about: string[]): Promise<Analysis | undefined> {
  const { workspace, keys, parsed } = survey;
  const key = keys.linked();
  const snapshot = key && readCache(workspace.root, 'linked', key);
  const since = snapshot ? await parsed.since(snapshot) : undefined;
  if (!since?.edits.every(onlyAddsOrImports)) return undefined;
  const json = readDerived(workspace.files, 'graph', String(keys.graph(since.digest)));
  if (json === undefined) return undefined;

  const graph = reviveGraph(json);
  const subjects = about.flatMap(
    (path) => graph.files.get(workspace.files.real(path) ?? path) ?? [],
  );
  // Data and globals have users that no edge shows, and the risk of a schema is that of its users.
  const isPlain = ({ kind, globals, isGeneratorSource }: File): boolean =>
    (kind === 'source' || kind === 'test') && globals.length === 0 && !isGeneratorSource;
  if (subjects.filter(isPlain).length < about.length) return undefined;
  const importers = importersIn(graph);
  if (since.edits.some((edit) => addsWantedName(graph, importers, edit))) return undefined;

  const importing = since.edits.filter((edit) => changedImports(edit).length > 0);
  if (importing.length === 0) return graph;
  const resolver = await (
    await import('./cached-stages')
  ).resolverCached(survey, [...graph.projects.values()]);
  const above = allAbove(graph, importers, subjects);
  const edited = new Set(importing.map(({ path }) => path));
  const isApart = (file: File, statement: Import): boolean =>
    file.kind === 'source' &&
    !isTestProject(file.project) &&
    (statement.kind === 'static' || statement.kind === 'dynamic') &&
    statement.starts === undefined &&
    pathsOf(resolver.from(file.path)(statement.specifier, statement.typeOnly))?.every(
      (path) => !above.has(path) && keepsProjects(graph, file, path, edited),
    ) === true;
  return importing.every((edit) =>
    changedImports(edit).every((statement) => isApart(got(graph.files, edit.path), statement)),
  )
    ? graph
    : undefined;
}

/** Whether a module differs only in comments, further exports and, unless it passes names on, imports. */
function onlyAddsOrImports({ before, after }: Edit): boolean {
  const isBarrel = before.reexports.length + before.stars.length > 0 || before.commonJs === true;
  const rest = (module: Module): string =>
    JSON.stringify({
      ...module,
      description: undefined,
      declarations: isBarrel ? module.declarations.map(({ name }) => name) : undefined,
      imports: isBarrel ? module.imports : undefined,
    });
  const runs = ({ kind }: Declaration): boolean => kind !== 'type';
  const now = new Map(after.declarations.map((each) => [each.name, runs(each)]));
  // A first name, or a first value, makes users of those who take the whole module.
  const named = before.declarations.filter(({ name }) => name !== 'default');
  const isLikeOthers = (added: Declaration): boolean =>
    added.name !== 'default' && named.some((each) => runs(each) || !runs(added));
  return (
    rest(before) === rest(after) &&
    before.declarations.every((each) => now.get(each.name) === runs(each)) &&
    addedTo(before, after).every(isLikeOthers)
  );
}

function addedTo(before: Module, after: Module): Declaration[] {
  const known = new Set(before.declarations.map(({ name }) => name));
  return after.declarations.filter(({ name }) => !known.has(name));
}

/** Those that are new, and those that are gone. */
function changedImports({ before, after }: Edit): Import[] {
  const lackedBy = (other: Module, { imports }: Module): Import[] => {
    const texts = new Set(other.imports.map((each) => JSON.stringify(each)));
    return imports.filter((each) => !texts.has(JSON.stringify(each)));
  };
  return [...lackedBy(before, after), ...lackedBy(after, before)];
}

function importersIn({ files }: Analysis): Map<string, File[]> {
  const importers = new Map<string, File[]>();
  files.forEach((file) => {
    file.imports.forEach((edge) => {
      append(importers, edge.file, file);
    });
  });
  return importers;
}

/** Whether a new export may answer an import that found nothing, or found that name in another file. */
function addsWantedName(
  { files }: Analysis,
  importers: Map<string, File[]>,
  { path, before, after }: Edit,
): boolean {
  const added = new Set(addedTo(before, after).map(({ name }) => name));
  if (added.size === 0) return false;
  const isAdded = (name: string): boolean => added.has(name);
  const askedOf = (file: string, { imports }: File): string[] =>
    imports.find((edge) => edge.file === file)?.names ?? [];
  const holders = closure([path], (file) =>
    (importers.get(file) ?? [])
      .filter((user) => askedOf(file, user).includes('*'))
      .map((user) => user.path),
  );
  return (
    [...files.values()].some(({ missing }) => missing.some(isAdded)) ||
    [...holders].some((file) =>
      importers
        .get(file)
        ?.some(
          (user) =>
            askedOf(file, user).some(isAdded) || user.uses.some(({ name }) => isAdded(name)),
        ),
    )
  );
}

/** The files, and all that lead to them or may. */
function allAbove(
  { files, unresolved }: Analysis,
  importers: Map<string, File[]>,
  subjects: File[],
): Set<string> {
  const doubters = new Map<string, string[]>();
  for (const { file, candidates } of unresolved)
    for (const place of Array.isArray(candidates) ? candidates : [candidates.folder])
      append(doubters, place, file);
  return closure(
    subjects.map(({ path }) => path),
    (path) => [
      ...(files.get(path)?.users ?? []),
      ...(importers.get(path) ?? []).map((user) => user.path),
      ...[path, ...foldersUp(folderOf(path))].flatMap((place) => doubters.get(place) ?? []),
    ],
  );
}

/** `undefined` for an import that was not followed, which casts doubt on other files. */
function pathsOf(target: Resolution): string[] | undefined {
  if (target.kind === 'unresolved') return undefined;
  return target.kind === 'file' ? [target.path, ...target.variants, ...(target.twins ?? [])] : [];
}

/** Whether an import of a path, added or taken away, leaves the edges between projects and the kinds of files as they are. */
function keepsProjects(
  { files }: Analysis,
  from: File,
  path: string,
  edited: Set<string>,
): boolean {
  const to = files.get(path);
  if (!to || to.inert || (to.kind !== 'source' && to.kind !== 'asset')) return false;
  const isWitness = ({ path: other, project, kind, inert, imports }: File): boolean =>
    project === from.project &&
    kind === 'source' &&
    !inert &&
    !edited.has(other) &&
    imports.some(
      ({ file, timing }) => timing !== 'types' && files.get(file)?.project === to.project,
    );
  return to.project === from.project || [...files.values()].some(isWitness);
}
