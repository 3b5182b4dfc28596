/** Where a manifest sends a subpath or a `#` import, under every condition that it knows. */

import { asStrings, isObject, joinPath, type Manifest } from '@ctxgraph/workspace';
import { resolveExports, resolveImports, type PathConditionsMap } from 'resolve-pkg-maps';

export interface Targets {
  /** What a condition for source code selects. */
  source: string[];
  /** What any condition selects: runtime before types, the usual platforms first. */
  all: string[];
}

/** Conditions that choose a platform or a format. Any other that leads to a file is for source. */
const STANDARD =
  /^(import|require|default|types(@.*)?|typings|module(-sync)?|node(-addons)?|browser|deno|bun|worker|workerd|edge(-light)?|electron|netlify|react-(native|server)|production|style|sass|script|esm?\d*|umd)$/;

export function packageTargets(manifest: Manifest, subpath: string, custom: string[]): Targets {
  const { exports, source, module, main, types, typings } = manifest.json;
  const locate = (targets: unknown[]): string[] =>
    targets.flatMap(asStrings).map((target) => joinPath(manifest.folder, target));
  if (exports === undefined || exports === null) {
    return subpath === ''
      ? { source: locate([source]), all: locate([module, main, types, typings, 'index']) }
      : { source: [], all: locate([subpath]) };
  }
  const found = select(exports, custom, (map, conditions) =>
    resolveExports(map, subpath, conditions),
  );
  return { source: locate([...found.source, subpath === '' && source]), all: locate(found.all) };
}

/** The targets are as the manifest writes them: `./path`, or another specifier. */
export function importTargets(manifest: Manifest, specifier: string, custom: string[]): Targets {
  return select(manifest.json.imports, custom, (map, conditions) =>
    resolveImports(map, specifier, conditions),
  );
}

function select(
  map: unknown,
  custom: string[],
  resolve: (map: PathConditionsMap, conditions: string[]) => string[],
): Targets {
  const under = (conditions: string[]): string[] => {
    if (!map) return [];
    try {
      return resolve(map as PathConditionsMap, conditions);
    } catch (error) {
      // The library throws for "not under these conditions", which here is an ordinary answer.
      if (error instanceof Error && 'code' in error) return [];
      throw error;
    }
  };
  const keys = conditionsIn(map);
  const forSource = [...custom, ...keys.filter((key) => !STANDARD.test(key))];
  const usual = under(['import', 'node']);
  return {
    source: forSource
      .flatMap((key) => under([key, 'import']))
      .filter((target) => !usual.includes(target)),
    all: [
      ...new Set([
        ...usual,
        ...under(['require', 'node']),
        ...keys.flatMap((key) => under([key, 'import', 'require'])),
      ]),
    ],
  };
}

const knownConditions = new WeakMap<object, string[]>();

function conditionsIn(map: unknown): string[] {
  if (!isObject(map) && !Array.isArray(map)) return [];
  let conditions = knownConditions.get(map);
  if (!conditions) {
    const own = Array.isArray(map) ? [] : Object.keys(map).filter((key) => !/^[.#]/.test(key));
    conditions = [...new Set([...own, ...Object.values(map).flatMap(conditionsIn)])];
    knownConditions.set(map, conditions);
  }
  return conditions;
}
