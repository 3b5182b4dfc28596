/** The groups and extras that `uv run` must be told to install. */

import { asArray, asObject, asStrings, closure, type JsonObject } from '@ctxgraph/workspace';
import { normalised, type Requirement } from './metadata';

type Among = NonNullable<Requirement['among']>;

/** Whether uv installs a requirement of a project without being asked. */
function installedByDefault(toml: JsonObject): (requirement: Requirement) => boolean {
  const stated = asObject(asObject(toml.tool).uv)['default-groups'] ?? ['dev'];
  const groups = new Map(
    Object.entries(asObject(toml['dependency-groups'])).map(([name, list]) => [
      normalised(name),
      asArray(list).flatMap((entry) => asStrings([asObject(entry)['include-group']])),
    ]),
  );
  const usual = closure(asStrings(stated).map(normalised), (name) =>
    (groups.get(name) ?? []).map(normalised),
  );
  return ({ among, file }) =>
    file === undefined &&
    (among === undefined ||
      (among[0] === 'group' && (stated === 'all' || usual.has(normalised(among[1])))));
}

/** The flags that install some packages, where only a group or an extra has them. The first comes first in a conflict. */
export function installFlags(
  toml: JsonObject,
  requirements: Requirement[],
  wanted: string[],
): string[] {
  const isDefault = installedByDefault(toml);
  const conflicts = asArray(asObject(asObject(toml.tool).uv).conflicts).map((set) =>
    asArray(set).map(asObject),
  );
  const chosen: Among[] = [];
  const isChosen = (among: Among | undefined): boolean =>
    chosen.some((other) => other.join() === among?.join());
  const clashes = (among: Among): boolean =>
    conflicts.some((set) => {
      const has = ([kind, name]: Among): boolean => set.some((entry) => entry[kind] === name);
      const usual = requirements
        .filter(isDefault)
        .flatMap((each) => (each.among ? [each.among] : []));
      return has(among) && [...chosen, ...usual].some(has);
    });
  for (const name of wanted) {
    const places = requirements.filter((each) => each.name === name && each.file === undefined);
    if (places.some((each) => isDefault(each) || isChosen(each.among))) continue;
    const among = places.find((each) => each.among && !clashes(each.among))?.among;
    if (among) chosen.push(among);
  }
  return chosen.flatMap(([kind, name]) => [`--${kind}`, name]);
}
