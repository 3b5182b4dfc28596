/** Which other projects a change to a package.json can affect. */

import { isDeepStrictEqual } from 'node:util';
import type { AssessedProject, Graph } from '@ctxgraph/graph';
import {
  asObject,
  asString,
  closure,
  InputError,
  parseJsonObject,
  type JsonObject,
} from '@ctxgraph/workspace';
import type { Changes } from './changes';

export interface ManifestChange {
  /** Only fields changed that have no bearing on how the package resolves, builds or runs. */
  isDescriptive: boolean;
  /** Others may still ask for the package by this name. */
  nameBefore: string | undefined;
}

export type FieldChange = 'nothing' | 'description' | 'effect';

const DESCRIPTIVE = new Set([
  'author',
  'bugs',
  'contributors',
  'description',
  'funding',
  'homepage',
  'keywords',
  'license',
  'maintainers',
  'private',
  'repository',
  'version',
]);
const DEPENDENCIES = [
  'dependencies',
  'devDependencies',
  'peerDependencies',
  'optionalDependencies',
];

/** @param rest what differs apart from ranges, where those are followed by themselves. */
export function manifestChange(
  graph: Graph,
  { files, textBefore }: Changes,
  path: string,
  rest?: FieldChange,
): ManifestChange {
  const before = files.some((file) => file.before === path)
    ? parsed(path, textBefore(path))
    : undefined;
  const after =
    graph.files.has(path) && graph.workspace.files.has(path)
      ? parsed(path, graph.workspace.files.read(path))
      : undefined;
  return {
    isDescriptive: !!before && !!after && (rest ?? differsIn(before, after)) !== 'effect',
    nameBefore: asString(before?.name),
  };
}

/** All that depend on a manifest's project, directly or not. An unknown change counts as any. */
export function projectsAffected(
  { projects }: Graph,
  owner: AssessedProject,
  change: ManifestChange | undefined,
): AssessedProject[] {
  if (change?.isDescriptive) return [];
  const name = change?.nameBefore;
  const askers = [...projects.values()].filter(
    ({ manifest }) =>
      name !== undefined && DEPENDENCIES.some((field) => name in asObject(manifest?.json[field])),
  );
  const reached = closure([owner, ...askers], ({ dependents }) =>
    dependents.flatMap(({ project }) => projects.get(project) ?? []),
  );
  return [...reached].filter((project) => project !== owner);
}

export function differsIn(before: JsonObject, after: JsonObject): FieldChange {
  if (!isDeepStrictEqual(effectOf(before), effectOf(after))) return 'effect';
  return isDeepStrictEqual(before, after) ? 'nothing' : 'description';
}

/** Values are compared as text, since the order of conditions in `exports` matters. */
function effectOf(manifest: JsonObject): Map<string, string> {
  return new Map(
    Object.entries(manifest)
      .filter(([field]) => !DESCRIPTIVE.has(field))
      .map(([field, value]) => [field, JSON.stringify(value)]),
  );
}

/** `undefined` for a malformed manifest, which may differ in any field. */
function parsed(path: string, text: string): JsonObject | undefined {
  try {
    return parseJsonObject(path, text);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
