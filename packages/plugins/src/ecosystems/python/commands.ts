/** How a Python project is tested and checked, through the tool that manages it. */

import { otherKind, type Manifests, type PartCommand } from '@ctxgraph/model';
import {
  asObject,
  firstOf,
  foldersUp,
  joinPath,
  nameOf,
  pathArgument,
  pathWithin,
  relativePath,
  type JsonObject,
} from '@ctxgraph/workspace';
import { command } from '../shared/describe';
import { normalised, type Requirement } from './metadata';
import { discoveries } from './unittest';
import { installFlags } from './uv';

/** Beyond this many calls of `unittest`, one of pytest serves better. */
const MAX_DISCOVERIES = 4;

interface Place {
  root: string;
  /** The folder of its uv workspace. */
  home: string | undefined;
  toml: JsonObject;
  /** The same of that workspace's root. */
  top: JsonObject;
  requirements: Requirement[];
  /** Those of that workspace's root. */
  shared: Requirement[];
}

export function pythonCommands(
  { files, sourcesIn }: Manifests,
  { root, home, toml, top, requirements, shared }: Place,
): PartCommand[] {
  const tool = asObject(toml.tool);
  const managerIn = (folder: string): string | undefined =>
    ['uv', 'poetry', 'pdm'].find(
      (name) => files.has(joinPath(folder, `${name}.lock`)) || (folder === root && name in tool),
    );
  const manager = home === undefined ? firstOf(foldersUp(root), managerIn) : 'uv';
  const declared = (list: Requirement[], name: string): Requirement | undefined => {
    // A plugin of pytest brings it along.
    const all = list.filter(
      (each) => each.name === name || (name === 'pytest' && each.name.startsWith('pytest-')),
    );
    return all.find(({ file }) => file === undefined) ?? all[0];
  };
  const uses = (name: string): boolean =>
    declared([...requirements, ...shared], name) !== undefined;

  const sources = sourcesIn(root).filter(([path]) => path.endsWith('.py'));
  const tests = sources.filter(
    ([path, { declaresTests }]) =>
      otherKind(pathWithin(root, path), declaresTests === true) === 'test',
  );
  const imported = [
    ...tests,
    ...sources.filter(([path]) => nameOf(path) === 'conftest.py'),
  ].flatMap(([, { packages = [] }]) => packages.map(normalised));

  const run = (role: PartCommand['role'], program: string, ...args: string[]): PartCommand => {
    const [own, above] = [requirements, shared].map((list) => declared(list, program));
    const source = [own, above].find((each) => each && each.file === undefined) ?? own ?? above;
    // What only the workspace's root declares is not installed for one member.
    const isFromTop = source && (source !== own || source.file !== undefined) && home !== undefined;
    const [settings, offered] = isFromTop
      ? [top, [...shared, ...requirements]]
      : [toml, requirements];
    const names = offered.map(({ name }) => name);
    const wanted = [
      ...(program === 'python' ? [] : [program, ...(source ? [source.name] : [])]),
      // `yaml` comes from `pyyaml`, and `dotenv` from `python-dotenv`.
      ...(role === 'Test' ? imported : []).flatMap((name) => [name, `py${name}`, `python-${name}`]),
      ...offered.flatMap(({ name, among }) =>
        role === 'Test' && /^test(s|ing)?$/.test(among?.[1] ?? '') ? name : [],
      ),
    ].filter((name) => names.includes(name));
    const flags =
      manager !== 'uv'
        ? []
        : [
            ...(source?.file === undefined
              ? []
              : ['--with-requirements', relativePath(home ?? root, source.file)]),
            ...(!source && program === 'pytest' ? ['--with', 'pytest'] : []),
            ...installFlags(settings, offered, [...new Set(wanted)]),
          ];
    if (isFromTop) {
      const paths = (args.length > 0 && role === 'Test' ? args : ['.']).map((path) =>
        relativePath(home, joinPath(root, path)),
      );
      const words = role === 'Test' ? [] : args;
      return command(
        role,
        home,
        'uv',
        'run',
        '--all-packages',
        ...flags,
        program,
        ...words,
        ...paths.filter(Boolean),
      );
    }
    if (manager !== undefined)
      return command(role, root, manager, 'run', ...flags, program, ...args);
    const plain = command(
      role,
      root,
      'python3',
      ...(program === 'python' ? [] : ['-m', program]),
      ...args,
    );
    return role === 'Test' && files.hasFolder(joinPath(root, 'src'))
      ? { ...plain, env: { PYTHONPATH: 'src' } }
      : plain;
  };

  const pytest = (): PartCommand => {
    const isSet =
      'pytest' in tool ||
      [...foldersUp(root)].some((folder) =>
        ['pytest.ini', 'tox.ini', 'setup.cfg'].some((name) => files.has(joinPath(folder, name))),
      );
    // By itself pytest collects only these names, and fails if it finds no test.
    const isFound = isSet || tests.some(([path]) => /^test_|_test\.py$/.test(nameOf(path)));
    const paths = tests.map(([path]) => pathArgument(pathWithin(root, path)));
    return run('Test', 'pytest', ...(isFound ? [] : paths));
  };
  const test = (): PartCommand[] => {
    if (manager === 'pdm' && 'test' in asObject(asObject(tool.pdm).scripts))
      return [run('Test', 'test')];
    if (uses('pytest') || 'pytest' in tool) return [pytest()];
    if (files.has(joinPath(root, 'manage.py'))) return [run('Test', 'python', 'manage.py', 'test')];
    const calls = discoveries(
      files,
      root,
      tests.map(([path]) => path),
    );
    const isUnittest =
      !imported.includes('pytest') &&
      tests.every(([, { packages }]) => packages?.includes('unittest'));
    return isUnittest && calls.length <= MAX_DISCOVERIES
      ? calls.map((args) => run('Test', 'python', '-m', 'unittest', 'discover', ...args))
      : [pytest()];
  };
  return [
    ...(tests.length > 0 ? test() : []),
    ...(uses('ruff') ? [run('Lint', 'ruff', 'check')] : []),
  ];
}
