/** What a Python project takes from outside its folder, by its settings and by the `conftest.py` files above it. */

import type { Intake, Manifests } from '@ctxgraph/model';
import {
  asObject,
  asStrings,
  folderOf,
  foldersUp,
  isInside,
  joinPath,
  type JsonObject,
} from '@ctxgraph/workspace';
import { pathFrom } from '../shared/describe';
import { globAt, intakesOfSource } from '../shared/intakes';

export function pythonIntakes(manifests: Manifests, root: string, toml: JsonObject): Intake[] {
  const { files, read, moduleAt } = manifests;
  const tool = (name: string): JsonObject => asObject(asObject(toml.tool)[name]);
  const pathsInFile = (name: string): string[] =>
    read(joinPath(root, name), (_, text) => text)?.match(/(?<![\w./])\.\.\/[^\s,;"']+/g) ?? [];
  const outside = (paths: string[]): string[] =>
    paths
      .filter((path) => path.startsWith('../'))
      .flatMap((path) => globAt(files, pathFrom(root, path)) ?? [])
      .filter((glob) => !glob.endsWith('**') || !isInside(folderOf(glob), `${root}/`));

  const { find } = asObject(tool('setuptools').packages);
  const built = outside([
    ...stringsIn([
      tool('poetry').packages,
      tool('poetry').include,
      tool('polylith').bricks,
      tool('hatch').build,
      tool('pdm').build,
      tool('uv')['build-backend'],
      tool('maturin'),
      tool('scikit-build'),
      { ...tool('setuptools'), dynamic: undefined },
    ]),
    ...asStrings(asObject(find).where).flatMap((folder) =>
      asStrings(asObject(find).include).map((name) => `${folder}/${name.replace(/[.*].*/, '')}`),
    ),
    ...pathsInFile('setup.cfg'),
  ]);
  const tested = outside([
    ...stringsIn(tool('pytest')),
    ...['pytest.ini', 'tox.ini'].flatMap(pathsInFile),
  ]);

  // pytest loads each `conftest.py` on the way down, and puts its folder on the import path.
  const conftests = [...foldersUp(root)]
    .slice(1)
    .map((folder) => joinPath(folder, 'conftest.py'))
    .filter((path) => files.has(path));
  const imported = conftests.flatMap((path) =>
    (moduleAt(path)?.packages ?? []).flatMap((name) =>
      [name, `${name}.py`].flatMap((each) => globAt(files, joinPath(folderOf(path), each)) ?? []),
    ),
  );
  return [
    ...built.map((glob) => ({ glob, isShared: true })),
    ...[...tested, ...imported].map((glob) => ({ glob, isShared: true, isForTests: true })),
    ...intakesOfSource(manifests, root, conftests).map((each) => ({ ...each, isForTests: true })),
  ];
}

/** All keys and values. Poetry's `{ include, from }` is one path. */
function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  if (Array.isArray(value)) return value.flatMap(stringsIn);
  const table = asObject(value);
  return typeof table.from === 'string' && typeof table.include === 'string'
    ? [`${table.from}/${table.include}`]
    : Object.entries(table).flatMap(([key, each]) => [key, ...stringsIn(each)]);
}
