import { firstOf } from './collections';
import type { Files } from './files';
import { asObject, asString, asStringMap, type JsonObject } from './json';
import { joinPath } from './paths';

/** A `package.json`, or what a `deno.json` says of the same. */
export interface Manifest {
  folder: string;
  name: string | undefined;
  scripts: Record<string, string>;
  /** Ranges by name, from all four kinds of dependency. */
  dependencies: Map<string, string>;
  json: JsonObject;
}

const DEPENDENCY_FIELDS = [
  'peerDependencies',
  'optionalDependencies',
  'devDependencies',
  'dependencies',
];

/** @throws {InputError} if the manifest is malformed. */
export function readManifest(files: Files, folder: string): Manifest | undefined {
  const json = files.readJson(joinPath(folder, 'package.json')) ?? fromDeno(files, folder);
  return json && manifestOf(folder, json);
}

export const DENO_MANIFESTS = ['deno.json', 'deno.jsonc'];

export function readDeno(files: Files, folder: string): JsonObject | undefined {
  return firstOf(DENO_MANIFESTS, (name) => files.readJson(joinPath(folder, name)));
}

function fromDeno(files: Files, folder: string): JsonObject | undefined {
  const deno = readDeno(files, folder);
  if (!deno) return undefined;
  const { name, version, description, exports, tasks } = deno;
  return { name, version, description, exports, scripts: tasks, isDeno: true };
}

export function manifestOf(folder: string, json: JsonObject): Manifest {
  const dependencies = new Map(
    DEPENDENCY_FIELDS.flatMap((field) => Object.entries(asStringMap(json[field]))),
  );
  return {
    folder,
    name: asString(json.name),
    scripts: asStringMap(asObject(json.scripts)),
    dependencies,
    json,
  };
}
