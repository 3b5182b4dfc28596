/** Where a manifest sends a subpath or a `#` import, under every condition that it knows. */

import { asStrings, isObject, joinPath, type Manifest } from '@ctxgraph/workspace';
import { resolveExports, resolveImports, type PathConditionsMap } from 'resolve-pkg-maps';

export interface Targets {
  /** What a condition for source code selects. */
  source: string[];
  /** What any other unusual condition selects: source under a name of the user's, or a stand-in such as a mock. */
  unusual: string[];
  /** What any condition selects: runtime before types, the usual platforms first. */
  all: string[];
}

/** Conditions that choose a platform or a format. */
const STANDARD =
  /^(import|require|default|types(@.*)?|typings|module(-sync)?|node(-addons)?|browser|deno|bun|worker|workerd|edge(-light)?|electron|netlify|react-(native|server)|production|style|sass|script|esm?\d*|umd)$/;

/** The names that tools document for a condition that leads to source, as in `@acme/source`. */
const FOR_SOURCE = /(^|[^a-z])(source|src|ts|typescript)$/;

export function packageTargets(manifest: Manifest, subpath: string, custom: string[]): Targets {
  const { exports, source, module, main, types, typings } = manifest.json;
  const locate = (targets: unknown[]): string[] =>
    targets.flatMap(asStrings).map((target) => joinPath(manifest.folder, target));
  if (exports === undefined || exports === null) {
    return subpath === ''
      ? {
          source: locate([source]),
          unusual: [],
          all: locate([module, main, types, typings, 'index']),
        }
      : { source: [], unusual: [], all: locate([subpath]) };
  }
  const found = select(exports, custom, (map, conditions) =>
    resolveExports(map, subpath, conditions),
  );
  return {
    source: locate([...found.source, subpath === '' && source]),
    unusual: locate(found.unusual),
    all: locate(found.all),
  };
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
  const { keys, nested } = conditionsIn(map);
  const unusual = keys.filter((key) => !STANDARD.test(key));
  const usual = under(['import', 'node']);
  const selectedBy = (conditions: string[]): string[] =>
    conditions
      .flatMap((key) => under([key, 'import', 'node']))
      .filter((target) => !usual.includes(target));
  const isForSource = (key: string): boolean => custom.includes(key) || FOR_SOURCE.test(key);
  return {
    source: selectedBy([...new Set([...custom, ...unusual])].filter(isForSource)),
    unusual: selectedBy(unusual.filter((key) => !isForSource(key))),
    all: [
      ...new Set([
        ...usual,
        ...under(['require', 'node']),
        ...keys.flatMap((key) => under([key, 'import', 'require'])),
        ...nested.flatMap(under),
      ]),
    ],
  };
}

interface Conditions {
  keys: string[];
  /** The sets of several that lead to a target only together, such as `browser` and `development`. */
  nested: string[][];
}

const knownConditions = new WeakMap<object, Conditions>();

function conditionsIn(map: unknown): Conditions {
  if (!isObject(map) && !Array.isArray(map)) return { keys: [], nested: [] };
  let conditions = knownConditions.get(map);
  if (!conditions) {
    const ways = waysThrough(map);
    const nested = ways
      .map((way) => way.filter((key) => key !== 'default'))
      .filter((way) => way.filter((key) => key !== 'import').length > 1)
      .filter((way) => !way.some((key) => key.startsWith('types')));
    conditions = {
      keys: [...new Set(keysIn(map))],
      nested: [...new Map(nested.map((way) => [way.join(), way])).values()],
    };
    knownConditions.set(map, conditions);
  }
  return conditions;
}

/** Outer conditions come before inner ones. */
function keysIn(map: unknown): string[] {
  if (Array.isArray(map)) return map.flatMap(keysIn);
  return isObject(map)
    ? [...Object.keys(map).filter(isCondition), ...Object.values(map).flatMap(keysIn)]
    : [];
}

/** The conditions on the way to each target. */
function waysThrough(map: unknown): string[][] {
  if (Array.isArray(map)) return map.flatMap(waysThrough);
  if (!isObject(map)) return [[]];
  return Object.entries(map).flatMap(([key, inner]) =>
    waysThrough(inner).map((way) => (isCondition(key) ? [key, ...way] : way)),
  );
}

function isCondition(key: string): boolean {
  return !/^[.#]/.test(key);
}
