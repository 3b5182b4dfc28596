/** The commands that build and test the folders of one CMake build. */

import type { PartCommand } from '@ctxgraph/model';
import { firstOf, got, joinPath, pathArgument, sortedUnique } from '@ctxgraph/workspace';
import { command } from '../shared/describe';
import type { CmakeBuild } from './build';
import { lineageOf, targetsNamed } from './uses';

export interface CmakeCommands {
  compile: (options?: string[], ...targets: string[]) => PartCommand;
  /** None for a folder whose tests CTest does not see. The top folder gets those of the whole build. */
  testsOf: (folder: string) => PartCommand[];
}

export function cmakeCommands(build: CmakeBuild, home: string): CmakeCommands {
  const { folders } = build;
  // If no script of the repository enables testing, a module from outside must.
  const isStated = [...folders.values()].some(({ isTesting }) => isTesting);
  const isTesting = (folder: string): boolean => !isStated || got(folders, folder).isTesting;
  /** For each folder with tests, the folders from which CTest finds them, nearest first. */
  const tested = [...folders].flatMap(([folder, { testOptions: options, tests }]) => {
    if (!options || !isTesting(folder)) return [];
    const lineage = lineageOf(build, folder);
    const end = lineage.findIndex((each) => !isTesting(each));
    return { folder, options, tests, starts: end < 0 ? lineage : lineage.slice(0, end) };
  });

  // Beside tests that are on, those behind an option tend to need hardware or a library.
  const usual = tested.filter(({ options }) => options.length === 0);
  // CMake remembers an option, which must not break the later runs of those tests.
  const outputOf = (options: string[]): string =>
    joinPath(
      home,
      usual.length > 0 && options.length > 0 ? `build/with-${options.join('-')}` : 'build',
    );
  const make = (options: string[], targets: string[], first: PartCommand): PartCommand => ({
    ...command(
      'Build',
      '.',
      ...['cmake', '--build', pathArgument(outputOf(options))],
      ...(targets.length > 0 ? ['--target', ...targets] : []),
    ),
    before: [first],
  });
  const compile: CmakeCommands['compile'] = (options = [], ...targets) =>
    make(
      options,
      targets,
      command(
        'Build',
        '.',
        ...['cmake', '-S', pathArgument(home), '-B', pathArgument(outputOf(options))],
        ...options.map((name) => `-D${name}=ON`),
      ),
    );

  const test = (folder: string, options: string[]): PartCommand => {
    // CTest builds nothing, and fails on a program that the default target leaves out.
    const excluded = sortedUnique(
      tested
        .filter((each) => each.starts.includes(folder))
        .flatMap(({ tests }) => tests.targets.flatMap((name) => targetsNamed(build, name)))
        .filter((each) => each.isExcluded && each.isBuilt && each.isProgram)
        .filter((each) => each.options.every((option) => options.includes(option)))
        .map(({ name }) => name),
    );
    const binary = firstOf(lineageOf(build, folder), (each) => got(folders, each).binary) ?? '.';
    return {
      ...command(
        'Test',
        '.',
        ...['ctest', '--test-dir', pathArgument(joinPath(outputOf(options), binary))],
        ...['--output-on-failure', '--no-tests=error'],
      ),
      before: [excluded.length > 0 ? make(options, excluded, compile(options)) : compile(options)],
    };
  };

  const wanted = usual.length > 0 ? usual : tested;
  const needed = [...new Set(wanted.flatMap(({ options }) => options))];
  const forAll = [...new Set(wanted.flatMap(({ starts }) => starts.slice(-1)))].map((folder) =>
    test(folder, needed),
  );
  return {
    compile,
    testsOf: (folder) =>
      folder === home
        ? forAll
        : tested.filter((each) => each.folder === folder).map((each) => test(folder, each.options)),
  };
}
