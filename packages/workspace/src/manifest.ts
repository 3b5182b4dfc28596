import type { Files } from './files';
import { asObject, asString, asStringMap, type JsonObject } from './json';
import { joinPath } from './paths';

/** A `package.json`. */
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
  const json = files.readJson(joinPath(folder, 'package.json'));
  return json && manifestOf(folder, json);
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
