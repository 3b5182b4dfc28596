/** The properties and items of a .NET project, with those of the `Directory.Build` files above it and of what they import. */

import {
  closure,
  folderOf,
  foldersUp,
  got,
  joinPath,
  nameOf,
  type Files,
  type Xml,
} from '@ctxgraph/workspace';
import { below, textAt } from './elements';
import { pathFrom, type Manifests } from './language';
import { substitutionLimit } from './substitution';

interface Item {
  /** A path that starts with `/` is from the workspace root. */
  given: string;
  metadata: (name: string) => string | undefined;
  /** False if it has a value that we lack, or is inherited under a condition that we cannot decide. */
  isSure: boolean;
}

export function evaluateProject(
  { files, warn }: Manifests,
  xmlAt: (path: string) => Xml | undefined,
  path: string,
  solution: string | undefined,
): { properties: Map<string, string>; itemsOf: (type: string) => Item[] } {
  const root = folderOf(path);
  // MSBuild takes the nearest of each, which often imports the next.
  const chain = (file: string): string[] => {
    const found = filesAbove(files, root, file);
    return found
      .slice(0, found.findIndex((place) => !files.read(place).includes(file)) + 1 || undefined)
      .reverse();
  };
  const importedBy = (place: string): string[] =>
    (xmlAt(place)?.children ?? [])
      .filter(
        ({ name, attributes }) =>
          name === 'Import' && /^\s*(Exists\([^)]*\)\s*)?$/.test(attributes.Condition ?? ''),
      )
      .map(({ attributes }) =>
        pathFrom(
          folderOf(place),
          (attributes.Project ?? '').replace(/\$\(MSBuildThisFileDirectory\)/i, './'),
        ),
      )
      .filter((file) => files.has(file));
  const places = [...chain('Directory.Build.props'), path, ...chain('Directory.Build.targets')];
  const groups = [
    ...new Set(places.flatMap((place) => [...closure([place], importedBy)].reverse())),
  ].flatMap((place) =>
    [...closure([xmlAt(place) ?? []].flat(), ({ children }) => children)].map((group) => ({
      place,
      group,
    })),
  );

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
  const applies = (place: string, ...elements: Xml[]): boolean =>
    place === path || elements.every(({ attributes }) => attributes.Condition === undefined);
  for (const { place, group } of groups.filter((each) => each.group.name === 'PropertyGroup'))
    for (const property of group.children)
      if (applies(place, group, property))
        properties.set(property.name.toLowerCase(), expanded(property.text, place));

  const holds = (place: string, ...elements: Xml[]): boolean | undefined =>
    place === path ||
    allHold(
      elements.flatMap(({ attributes }) => attributes.Condition ?? []),
      got(properties, 'msbuildprojectname'),
    );
  const itemsOf = (type: string): Item[] =>
    groups.flatMap(({ place, group }) =>
      below(group, type)
        .filter((item) => holds(place, group, item) !== false)
        .flatMap((item) =>
          expanded(item.attributes.Include ?? '', place)
            .split(';')
            .map((given) => given.trim())
            .filter(Boolean)
            .map((given) => ({
              given,
              metadata: (name: string) => item.attributes[name] ?? textAt(item, name),
              isSure: holds(place, group, item) === true && !/[$@%]\(/.test(given),
            })),
        ),
    );
  return { properties, itemsOf };
}

/** Decides conditions on the project's name. Every configuration counts, and all else is `undefined`. */
function allHold(conditions: string[], project: string): boolean | undefined {
  const name = project.toLowerCase();
  const verdicts = conditions
    .flatMap((condition) => condition.toLowerCase().split(/\band\b/))
    .map((term) => {
      const [, key, sign, value] = /^\s*'\$\((\w+)\)'\s*([=!])=\s*'([^'$]*)'\s*$/.exec(term) ?? [];
      if (key === 'configuration') return true;
      if (key === 'msbuildprojectname') return (name === value) === (sign === '=');
      const [, not, method, text = ''] =
        /^\s*(!?)\$\(msbuildprojectname\.(endswith|startswith|contains)\('([^']*)'\)\)\s*$/.exec(
          term,
        ) ?? [];
      if (method === undefined) return undefined;
      const found =
        method === 'contains'
          ? name.includes(text)
          : name[method === 'endswith' ? 'endsWith' : 'startsWith'](text);
      return found === (not === '');
    });
  if (conditions.some((condition) => /\bor\b/i.test(condition))) return undefined;
  return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
}

/** Nearest first. */
export function filesAbove(files: Files, folder: string, name: string): string[] {
  return [...foldersUp(folder)]
    .map((above) => joinPath(above, name))
    .filter((path) => files.has(path));
}
