/**
 * The stored graph, after edits that changed no edge: comments, and exports that nobody asks for
 * yet. In any doubt there is no answer, and the graph is built again.
 */

import type { Declaration, File, Module } from '@ctxgraph/model';
import { closure } from '@ctxgraph/workspace';
import type { Analysis } from '../compact/analysis';
import type { Edit } from './cached-modules';
import { keptGraph, keptSnapshot } from './kept-graph';
import type { Survey } from './survey-types';

export async function formerGraph(survey: Survey, about: string[]): Promise<Analysis | undefined> {
  const { workspace, keys, parsed } = survey;
  const key = keys.linked();
  const snapshot = key && keptSnapshot(survey, key);
  const since = snapshot ? await parsed.since(snapshot) : undefined;
  if (!since?.edits.every(onlyAdds)) return undefined;
  const graph = keptGraph(survey, String(keys.graph(since.digest)));
  if (!graph) return undefined;

  const subjects = about.flatMap(
    (path) => graph.files.get(workspace.files.real(path) ?? path) ?? [],
  );
  // Data and globals have users that no edge shows, and the risk of a schema is that of its users.
  const isPlain = ({ kind, globals, isGeneratorSource }: File): boolean =>
    (kind === 'source' || kind === 'test') && globals.length === 0 && !isGeneratorSource;
  if (subjects.filter(isPlain).length < about.length) return undefined;
  return since.edits.some((edit) => addsWantedName(graph, edit)) ? undefined : graph;
}

/** Whether a module differs only in comments and further exports. */
function onlyAdds({ before, after }: Edit): boolean {
  const isBarrel = before.reexports.length + before.stars.length > 0 || before.commonJs === true;
  const rest = (module: Module): string =>
    JSON.stringify({
      ...module,
      description: undefined,
      declarations: isBarrel ? module.declarations.map(({ name }) => name) : undefined,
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

/** Whether a new export may answer an import that found nothing, or found that name in another file. */
function addsWantedName({ files, edges }: Analysis, { path, before, after }: Edit): boolean {
  const added = new Set(addedTo(before, after).map(({ name }) => name));
  if (added.size === 0) return false;
  const isAdded = (name: string): boolean => added.has(name);
  const askedOf = (file: string, { imports }: File): string[] =>
    imports.find((edge) => edge.file === file)?.names ?? [];
  const holders = closure([path], (file) =>
    edges
      .importersOf(file)
      .filter((user) => askedOf(file, user).includes('*'))
      .map((user) => user.path),
  );
  return (
    [...files.values()].some(({ missing }) => missing.some(isAdded)) ||
    [...holders].some((file) =>
      edges
        .importersOf(file)
        .some(
          (user) =>
            askedOf(file, user).some(isAdded) || user.uses.some(({ name }) => isAdded(name)),
        ),
    )
  );
}
