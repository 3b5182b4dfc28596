/** How a Python project is tested and checked, through the tool that manages it. */

import {
  asObject,
  firstOf,
  folderOf,
  foldersUp,
  joinPath,
  pathArgument,
  pathWithin,
  relativePath,
  type JsonObject,
} from '@ctxgraph/workspace';
import type { PartCommand } from '../model';
import { command, type Manifests } from './language';
import { otherKind } from './other-kind';
import type { Requirement } from './python-metadata';

interface Place {
  root: string;
  /** The folder of its uv workspace. */
  home: string | undefined;
  toml: JsonObject;
  requirements: Requirement[];
  /** Those of that workspace's root. */
  shared: Requirement[];
}

export function pythonCommands(
  { files, sourcesIn }: Manifests,
  { root, home, toml, requirements, shared }: Place,
): PartCommand[] {
  const tool = asObject(toml.tool);
  const managerIn = (folder: string): string | undefined =>
    ['uv', 'poetry', 'pdm'].find(
      (name) => files.has(joinPath(folder, `${name}.lock`)) || (folder === root && name in tool),
    );
  const manager = home === undefined ? firstOf(foldersUp(root), managerIn) : 'uv';
  const isUsual = ({ among }: Requirement): boolean =>
    among === undefined || among.join() === 'group,dev';
  const declared = (list: Requirement[], name: string): Requirement | undefined => {
    const all = list.filter((each) => each.name === name);
    const stated = all.filter(({ file }) => file === undefined);
    return stated.find(isUsual) ?? stated[0] ?? all[0];
  };
  const uses = (name: string): boolean =>
    declared([...requirements, ...shared], name) !== undefined;

  const run = (role: PartCommand['role'], program: string, ...args: string[]): PartCommand => {
    const [own, above] = [requirements, shared].map((list) => declared(list, program));
    const source = [own, above].find((each) => each && each.file === undefined) ?? own ?? above;
    const flags =
      manager !== 'uv' || !source
        ? []
        : source.file !== undefined
          ? ['--with-requirements', relativePath(home ?? root, source.file)]
          : source.among && !isUsual(source)
            ? [`--${source.among[0]}`, source.among[1]]
            : [];
    // What only the workspace's root declares is not installed for one member.
    if (source && (source !== own || source.file !== undefined) && home !== undefined)
      return command(
        role,
        home,
        'uv',
        'run',
        '--all-packages',
        ...flags,
        program,
        ...args,
        relativePath(home, root),
      );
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

  const tests = sourcesIn(root).filter(
    ([path, { declaresTests }]) =>
      path.endsWith('.py') && otherKind(pathWithin(root, path), declaresTests === true) === 'test',
  );
  const test = (): PartCommand => {
    if (manager === 'pdm' && 'test' in asObject(asObject(tool.pdm).scripts))
      return run('Test', 'test');
    if (uses('pytest') || uses('pytest-django') || 'pytest' in tool) return run('Test', 'pytest');
    if (files.has(joinPath(root, 'manage.py'))) return run('Test', 'python', 'manage.py', 'test');
    const [folder = root, ...others] = new Set(tests.map(([path]) => folderOf(path)));
    if (others.length > 0 || !tests.every(([, { packages }]) => packages?.join() === 'unittest'))
      return run('Test', 'pytest');
    // `unittest` looks only into packages, unless it is told where to start.
    const start =
      folder === root || files.has(joinPath(folder, '__init__.py'))
        ? []
        : ['-s', pathArgument(pathWithin(root, folder))];
    return run('Test', 'python', '-m', 'unittest', 'discover', ...start);
  };
  return [
    ...(tests.length > 0 ? [test()] : []),
    ...(uses('ruff') ? [run('Lint', 'ruff', 'check')] : []),
  ];
}
