/** CMake: each folder of a build that defines a target, joined by what the targets link. */

import {
  folderOf,
  got,
  groupBy,
  isInside,
  joinPath,
  nameOf,
  pathArgument,
  relativePath,
} from '@ctxgraph/workspace';
import type { Intake, PartCommand } from '../model';
import { isVendored } from '../samples';
import { COMPUTED_TARGETS, configureCmake, type CmakeTarget } from './cmake-script';
import { command, needsOf, type FoundPart, type Manifests } from './language';

export default function cmake(manifests: Manifests): FoundPart[] {
  const { files, own, sourcesIn } = manifests;
  const taken = new Set<string>();
  return own.map(folderOf).flatMap((home) => {
    if ([...taken].some((outer) => isInside(outer, home))) return [];
    const { folders, targets, aliases } = configureCmake(manifests, home);
    if (!folders.get(home)?.project) return [];
    taken.add(home);

    const build = joinPath(home, 'build');
    const setUp = (options: string[]): PartCommand =>
      command(
        'Build',
        '.',
        'cmake',
        '-S',
        pathArgument(home),
        '-B',
        pathArgument(build),
        ...options.map((name) => `-D${name}=ON`),
      );
    const compile = (options: string[] = [], ...names: string[]): PartCommand => ({
      ...command(
        'Build',
        '.',
        'cmake',
        '--build',
        pathArgument(build),
        ...(names.length > 0 ? ['--target', ...names] : []),
      ),
      before: [setUp(options)],
    });
    const test = (folder: string, options: string[]): PartCommand => ({
      ...command(
        'Test',
        '.',
        'ctest',
        '--test-dir',
        pathArgument(joinPath(build, relativePath(home, folder))),
        '--output-on-failure',
        '--no-tests=error',
      ),
      before: [compile(options)],
    });
    const byFolder = groupBy([...targets.values()].flat(), ({ folder }) => folder);
    const tested = [...folders.values()].flatMap(({ testOptions }) =>
      testOptions ? [testOptions] : [],
    );
    // Beside tests that are on, those behind an option tend to need hardware or a library.
    const needed = tested.some(({ length }) => length === 0) ? [] : [...new Set(tested.flat())];
    const forTests = tested.length > 0 ? needed : undefined;
    const forAll = [...(forTests ? [test(home, forTests)] : []), compile()];

    // The top folder also stands for shared headers, and for a build of which we can follow no target.
    const hasOwnCode =
      byFolder.size === 0 ||
      sourcesIn(home).some(([path]) => /\.(c|h)(c|h|pp|xx)?$/.test(path) && !isVendored(path));
    const roots = [...folders.keys()].filter(
      (folder) =>
        byFolder.has(folder) ||
        got(folders, folder).notFollowed.includes(COMPUTED_TARGETS) ||
        (folder === home && hasOwnCode),
    );
    return roots
      .filter((root) => files.hasFolder(root))
      .map((root): FoundPart => {
        const { project, description, testOptions, notFollowed } = got(folders, root);
        const options = root === home ? forTests : testOptions;
        const defined = byFolder.get(root) ?? [];
        const isTest = ({ name, isProgram }: CmakeTarget): boolean =>
          isProgram && (/test/i.test(name) || /(^|\/)g?tests?(\/|$)/.test(root));
        const libraries = defined.filter(({ isProgram }) => !isProgram);
        const main = libraries.length > 0 ? libraries : defined;
        const named =
          main.find(({ name }) => name.toLowerCase() === nameOf(root).toLowerCase()) ??
          (main.length === 1
            ? main[0]
            : libraries.sort((a, b) => a.name.length - b.name.length)[0]);
        const links = defined.flatMap((target) =>
          target.links.flatMap((name) =>
            (targets.get(name) ?? targets.get(aliases.get(name) ?? '') ?? [undefined]).map(
              (other) => ({
                name,
                root: other?.folder,
                kind: isTest(target) ? ('tests' as const) : ('runtime' as const),
              }),
            ),
          ),
        );
        return {
          name: (root === home ? project : undefined) ?? named?.name ?? project ?? root,
          root,
          manifest: joinPath(root, 'CMakeLists.txt'),
          description,
          isApplication: defined.some((target) => target.isProgram && !isTest(target)),
          needs: needsOf(links),
          intakes: defined.flatMap((target) =>
            target.sources
              .filter((path) => !isInside(root, path) && files.has(path) && !isVendored(path))
              .map((glob): Intake => ({ glob, kind: isTest(target) ? 'tests' : 'runtime' })),
          ),
          libraries: links
            .filter(
              (link) =>
                link.root === undefined &&
                link.kind === 'runtime' &&
                /^\w[\w:+.-]*$/.test(link.name),
            )
            .map(({ name }) => name),
          commands: [
            ...(options ? [test(root, options)] : []),
            named?.isBuilt && root !== home
              ? compile(named.options, named.name)
              : compile(root === home ? [] : defined[0]?.options),
          ],
          commandsForAll: forAll,
          notFollowed: [
            ...notFollowed,
            ...(roots.includes(home) ? [] : got(folders, home).notFollowed),
          ],
        };
      });
  });
}
