/** One install, written as each package manager would. */

export interface Install {
  /** The versions that each package declares, by its folder. */
  importers: Record<string, Record<string, string>>;
  /** By `name@version`. A package has one version, so all are hoisted. */
  packages: Record<string, { needs?: Record<string, string>; hash?: string }>;
}

interface Entry {
  id: string;
  name: string;
  version: string;
  needs: Record<string, string>;
  integrity: string;
}

type Writer = (install: Install) => string;

const split = (id: string): string[] => [
  id.slice(0, id.lastIndexOf('@')),
  id.slice(id.lastIndexOf('@') + 1),
];
const nameAt = (folder: string): string => (folder === '.' ? 'root' : folder.replace(/.*\//, ''));
const entries = ({ packages }: Install): Entry[] =>
  Object.entries(packages).map(([id, { needs = {}, hash = 'same' }]) => {
    const [name = '', version = ''] = split(id);
    return { id, name, version, needs, integrity: `sha512-${hash}` };
  });
const mapValues = <V>(
  record: Record<string, string>,
  map: (value: string) => V,
): Record<string, V> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
const json = (value: unknown): string => JSON.stringify(value, null, 2);

const npm: Writer = (install) =>
  json({
    lockfileVersion: 3,
    packages: Object.fromEntries<object>([
      ...Object.entries(install.importers).map(([folder, dependencies]): [string, object] => [
        folder === '.' ? '' : folder,
        { dependencies },
      ]),
      ...entries(install).map(({ name, version, needs, integrity }): [string, object] => [
        `node_modules/${name}`,
        { version, integrity, dependencies: needs },
      ]),
    ]),
  });

/** JSON is YAML too. */
const pnpm =
  (lockfileVersion: string, keyOf: (name: string, version: string) => string): Writer =>
  (install) => {
    const packages = Object.fromEntries(
      entries(install).map(({ name, version, needs, integrity }) => [
        keyOf(name, version),
        { resolution: { integrity }, dependencies: needs },
      ]),
    );
    const importers = Object.entries(install.importers).map(([folder, own]): [string, object] => [
      folder,
      {
        dependencies: lockfileVersion === '5.4' ? own : mapValues(own, (version) => ({ version })),
      },
    ]);
    return json({
      lockfileVersion,
      importers: Object.fromEntries(importers),
      packages,
      ...(lockfileVersion === '9.0' && { snapshots: packages }),
    });
  };

const block = (
  needs: Record<string, string>,
  line: (name: string, range: string) => string,
): string =>
  Object.keys(needs).length > 0
    ? `  dependencies:\n${Object.entries(needs)
        .map(([name, range]) => `    ${line(name, range)}\n`)
        .join('')}`
    : '';

const yarnClassic: Writer = (install) =>
  `# yarn lockfile v1\n\n${entries(install)
    .map(
      ({ id, version, needs, integrity }) =>
        `"${id}":\n  version "${version}"\n  integrity ${integrity}\n${block(needs, (name, range) => `"${name}" "${range}"`)}`,
    )
    .join('\n')}`;

const yarnBerry: Writer = (install) => {
  const entry = (key: string, fields: string, needs: Record<string, string>): string =>
    `"${key}":\n${fields}  resolution: "${key}"\n${block(needs, (name, range) => `"${name}": "npm:${range}"`)}`;
  return [
    '__metadata:\n  version: 8\n  cacheKey: 10c0\n',
    ...Object.entries(install.importers).map(([folder, needs]) =>
      entry(`${nameAt(folder)}@workspace:${folder}`, '', needs),
    ),
    ...entries(install).map(({ name, version, needs, integrity }) =>
      entry(
        `${name}@npm:${version}`,
        `  version: ${version}\n  checksum: 10c0/${integrity}\n`,
        needs,
      ),
    ),
  ].join('\n');
};

const bun: Writer = (install) =>
  json({
    lockfileVersion: 1,
    workspaces: Object.fromEntries(
      Object.entries(install.importers).map(([folder, dependencies]) => [
        folder === '.' ? '' : folder,
        { name: nameAt(folder), dependencies },
      ]),
    ),
    packages: Object.fromEntries(
      entries(install).map(({ id, name, needs, integrity }) => [
        name,
        [id, '', { dependencies: needs }, integrity],
      ]),
    ),
  }).replace(/\n}$/, ',\n}');

export const FORMATS: [title: string, path: string, write: Writer][] = [
  ['npm', 'package-lock.json', npm],
  ['shrinkwrap', 'npm-shrinkwrap.json', npm],
  ['pnpm 5', 'pnpm-lock.yaml', pnpm('5.4', (name, version) => `/${name}/${version}`)],
  ['pnpm 6', 'pnpm-lock.yaml', pnpm('6.0', (name, version) => `/${name}@${version}`)],
  ['pnpm 9', 'pnpm-lock.yaml', pnpm('9.0', (name, version) => `${name}@${version}`)],
  ['Yarn 1', 'yarn.lock', yarnClassic],
  ['Yarn 4', 'yarn.lock', yarnBerry],
  ['bun', 'bun.lock', bun],
];

export { npm };
