/** The properties and items of a .NET project, with those of the `Directory.Build` files above it and of what they import. */

import type { Manifests } from '@ctxgraph/model';
import { folderOf, foldersUp, joinPath, nameOf, type Files, type Xml } from '@ctxgraph/workspace';
import { pathFrom } from '../shared/describe';
import { below, textAt } from '../shared/elements';
import { substitutionLimit } from '../shared/substitution';

interface Item {
  /** A path that starts with `/` is from the workspace root. */
  given: string;
  metadata: (name: string) => string | undefined;
  /** False if it has a value that we lack, or is inherited under a condition that we cannot decide. */
  isSure: boolean;
}

export interface Evaluation {
  properties: Map<string, string>;
  itemsOf: (type: string) => Item[];
  /** The files that it imports, or may. */
  imports: string[];
}

/** An element, with the file that holds it and the conditions around it. */
interface Placed {
  place: string;
  group: Xml;
  conditions: string[];
}

export function evaluateProject(
  { files, warn }: Manifests,
  xmlAt: (path: string) => Xml | undefined,
  path: string,
  solution: string | undefined,
): Evaluation {
  const root = folderOf(path);
  // MSBuild takes the nearest of each, which often imports the next.
  const chain = (file: string): string[] => {
    const found = filesAbove(files, root, file);
    return found
      .slice(0, found.findIndex((place) => !files.read(place).includes(file)) + 1 || undefined)
      .reverse();
  };

  // Their names have no case.
  const properties = new Map([
    ['msbuildprojectname', nameOf(path).replace(/\.\w+$/, '')],
    ['msbuildprojectdirectory', `/${root}`],
  ]);
  if (solution !== undefined) properties.set('solutiondir', `/${folderOf(solution)}/`);
  const isWithinLimit = substitutionLimit(path, warn);
  const expanded = (text: string, place: string): string =>
    text.replace(/\$\((\w+)\)/g, (whole, key: string) => {
      if (key.toLowerCase() === 'msbuildthisfiledirectory') return `/${folderOf(place)}/`;
      const value = properties.get(key.toLowerCase());
      return value !== undefined && isWithinLimit(value) ? value : whole;
    });
  /** The properties that a condition which we cannot decide may set. */
  const doubted = new Set<string>();
  const sureValue = (key: string): string | undefined =>
    doubted.has(key) ? undefined : properties.get(key);
  // All that the project's own file says counts, under whatever condition.
  const holds = (place: string, conditions: string[]): boolean | undefined =>
    place === path || allHold(conditions, sureValue);

  const groups: Placed[] = [];
  const seen = new Set<string>();
  const load = (place: string, conditions: string[]): void => {
    const xml = seen.has(place) || !files.has(place) ? undefined : xmlAt(place);
    seen.add(place);
    if (xml) visit({ place, group: xml, conditions });
  };
  // In the order of the text, since an import's path may use the properties before it.
  const visit = ({ place, group, conditions: outer }: Placed): void => {
    const conditions = [...outer, ...conditionOf(group)];
    if (group.name === 'Import') {
      const given = expanded(group.attributes.Project ?? '', place);
      const verdict = allHold(conditions, sureValue);
      if (verdict !== false && !given.includes('$('))
        load(placeFrom(folderOf(place), given), verdict ? [] : [UNDECIDED]);
    } else if (group.name === 'PropertyGroup')
      for (const property of group.children) {
        const all = [...conditions, ...conditionOf(property)];
        const key = property.name.toLowerCase();
        // `'$(X)' == ''` around X gives it a default.
        const isDefault =
          all.length === 1 &&
          !properties.has(key) &&
          !doubted.has(key) &&
          all[0]?.replace(/\s/g, '').toLowerCase() === `'$(${key})'==''`;
        const verdict = isDefault || allHold(all, sureValue, false);
        if (verdict === true || place === path) properties.set(key, expanded(property.text, place));
        if (verdict === true && !isDefault) doubted.delete(key);
        else if (verdict !== false || place === path) doubted.add(key);
      }
    else if (group.name === 'ItemGroup') groups.push({ place, group, conditions });
    else for (const child of group.children) visit({ place, group: child, conditions });
  };
  for (const place of [
    ...chain('Directory.Build.props'),
    path,
    ...chain('Directory.Build.targets'),
  ])
    load(place, []);

  const itemsOf = (type: string): Item[] =>
    groups.flatMap(({ place, group, conditions }) =>
      below(group, type).flatMap((item) => {
        const verdict = holds(place, [...conditions, ...conditionOf(item)]);
        return (verdict === false ? '' : expanded(item.attributes.Include ?? '', place))
          .split(';')
          .map((given) => given.trim())
          .filter(Boolean)
          .map((given) => ({
            given,
            metadata: (name: string) => item.attributes[name] ?? textAt(item, name),
            isSure: verdict === true && !/[$@%]\(/.test(given),
          }));
      }),
    );
  return { properties, itemsOf, imports: [...seen].filter((place) => files.has(place)) };
}

const UNDECIDED = '?';

function conditionOf({ name, attributes: { Condition } }: Xml): string[] {
  if (name === 'Otherwise') return [UNDECIDED];
  return Condition === undefined || (name === 'Import' && /^\s*(Exists\(.*\)\s*)?$/.test(Condition))
    ? []
    : [Condition];
}

/**
 * Decides conditions on the properties that are known; all else is `undefined`.
 *
 * @param takesAny whether every configuration counts, as it does for items.
 */
function allHold(
  conditions: string[],
  valueOf: (key: string) => string | undefined,
  takesAny = true,
): boolean | undefined {
  const known = (key = ''): string | undefined => {
    const value = valueOf(key)?.toLowerCase();
    return value?.includes('$(') ? undefined : value;
  };
  const verdicts = conditions
    .flatMap((condition) => condition.toLowerCase().split(/\band\b/))
    .map((term) => {
      const [, key, sign, value] =
        /^\s*'?\$\((\w+)\)'?\s*([=!])=\s*'([^'$]*)'\s*$/.exec(term) ?? [];
      if (key === 'configuration') return takesAny || undefined;
      if (key !== undefined)
        return known(key) === undefined ? undefined : (known(key) === value) === (sign === '=');
      const [, not, subject, method, text = ''] =
        /^\s*(!?)\$\((\w+)\.(endswith|startswith|contains)\('([^']*)'\)\)\s*$/.exec(term) ?? [];
      const name = subject === 'msbuildprojectname' ? known(subject) : undefined;
      if (name === undefined) return undefined;
      const found =
        method === 'contains'
          ? name.includes(text)
          : name[method === 'endswith' ? 'endsWith' : 'startsWith'](text);
      return found === (not === '');
    });
  if (conditions.some((condition) => /\bor\b/i.test(condition))) return undefined;
  return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
}

/** A path that starts with `/` is from the workspace root. */
export function placeFrom(folder: string, given: string): string {
  return given.startsWith('/') ? pathFrom('.', given.slice(1)) : pathFrom(folder, given);
}

/** Nearest first. */
export function filesAbove(files: Files, folder: string, name: string): string[] {
  return [...foldersUp(folder)]
    .map((above) => joinPath(above, name))
    .filter((path) => files.has(path));
}
