/** The `yarn.lock` of Yarn 1, which maps ranges to versions. It knows neither the workspace's packages nor peers. */

import { asString, groupBy, InputError, once } from '@ctxgraph/workspace';
import { anyOf } from './any-of';
import {
  hashesIn,
  linkTo,
  namesIn,
  resolved,
  sourceAt,
  splitName,
  type Dependencies,
  type Lockfile,
  type Package,
  type Surroundings,
} from './lockfile';

interface Entry {
  descriptors: string[];
  fields: Map<string, string>;
  ranges: Map<string, string>;
}

export function readYarnClassic(path: string, text: string, around: Surroundings): Lockfile {
  const importers: Lockfile['importers'] = new Map();
  const byDescriptor = new Map<string, Package>();
  const links = new Map(
    around.members().flatMap((folder) => {
      const name = around.manifest(folder)?.name;
      return name === undefined ? [] : [[name, linkTo(name, folder, importers, around)]];
    }),
  );
  const dependenciesOf = (ranges: Map<string, string>): Dependencies =>
    resolved(
      ranges.keys(),
      (name) =>
        byDescriptor.get(`${name}@${ranges.get(name)}`) ??
        links.get(name) ??
        anyOf(byName.get(name)),
    );
  const packages = entriesOf(path, text).map(({ descriptors, fields, ranges }): Package => {
    const [alias, range] = splitName(String(descriptors[0]));
    const [version, address] = [fields.get('version'), fields.get('resolved')];
    if (version === undefined) throw new InputError(`${path}: ${alias} has no version.`);
    const digest = asString(address?.split('#')[1]);
    const copy = {
      name: range.startsWith('npm:') ? splitName(range.slice('npm:'.length))[0] : alias,
      version,
      source: sourceAt(address),
      hashes: [...hashesIn(fields.get('integrity')), ...(digest ? [`address-${digest}`] : [])],
      dependencies: once(() => dependenciesOf(ranges)),
    };
    for (const descriptor of descriptors) byDescriptor.set(descriptor, copy);
    return copy;
  });
  const byName = groupBy(packages, ({ name }) => name);

  for (const folder of around.members()) {
    const { dependencies, json } = around.manifest(folder) ?? {};
    // Yarn 1 installs no peers.
    const own = namesIn(json, ['dependencies', 'devDependencies', 'optionalDependencies']);
    const ranges = [...(dependencies ?? [])].filter(([name]) => own.includes(name));
    importers.set(folder, dependenciesOf(new Map(ranges)));
  }
  return { importers, packages };
}

/** The format is not YAML. Yarn's own parser for it was last published in 2018, and merges conflicts unasked. */
function entriesOf(path: string, text: string): Entry[] {
  const entries: Entry[] = [];
  const unquoted = (word: string): string => word.replace(/^"(.*)"$/, '$1');
  let list: string | undefined;
  text.split(/\r\n?|\n/).forEach((line, index) => {
    if (/^\s*(#|$)/.test(line)) return;
    const heading = /^(\S.*):\s*$/.exec(line)?.[1];
    if (heading !== undefined) {
      const descriptors = (heading.match(/"[^"]*"|[^\s,]+/g) ?? []).map(unquoted);
      entries.push({ descriptors, fields: new Map(), ranges: new Map() });
      return;
    }
    const [, indent, key = '', value] =
      /^( {2}| {4})("[^"]+"|[^\s:]+)(?::| +(\S.*?))\s*$/.exec(line) ?? [];
    const entry = entries.at(-1);
    if (!entry || indent === undefined)
      throw new InputError(`${path}:${index + 1}: not a line of a Yarn lockfile.`);
    if (value === undefined) list = key;
    else if (indent.length === 2) entry.fields.set(key, unquoted(value));
    else if (list === 'dependencies' || list === 'optionalDependencies')
      entry.ranges.set(unquoted(key), unquoted(value));
  });
  if (entries.length === 0 && !text.includes('# yarn lockfile v1'))
    throw new InputError(`${path}: it is empty.`);
  return entries;
}
