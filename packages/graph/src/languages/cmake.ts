/** CMake: each folder of a build that defines a target, joined by what the targets link. */

import {
  folderOf,
  got,
  groupBy,
  isInside,
  joinPath,
  nameOf,
  relativePath,
} from '@ctxgraph/workspace';
import type { PartCommand } from '../model';
import { isVendored } from '../samples';
import { configureCmake, type CmakeTarget } from './cmake-script';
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
    const setUp = command('Build', '.', 'cmake', '-S', home, '-B', build);
    const compile = (...names: string[]): PartCommand => ({
      ...command(
        'Build',
        '.',
        'cmake',
        '--build',
        build,
        ...(names.length > 0 ? ['--target', ...names] : []),
      ),
      before: [setUp],
    });
    const test = (folder: string): PartCommand => ({
      ...command(
        'Test',
        '.',
        'ctest',
        '--test-dir',
        joinPath(build, relativePath(home, folder)),
        '--output-on-failure',
        '--no-tests=error',
      ),
      before: [compile()],
    });
    const byFolder = groupBy([...targets.values()].flat(), ({ folder }) => folder);
    const isTested = [...folders.values()].some(({ hasTests }) => hasTests);
    const forAll = [...(isTested ? [test(home)] : []), compile()];

    // The top folder also stands for shared headers, and for a build of which we can follow no target.
    const hasOwnCode =
      byFolder.size === 0 ||
      sourcesIn(home).some(([path]) => /\.(c|h)(c|h|pp|xx)?$/.test(path) && !isVendored(path));
    const roots = [...folders.keys()].filter(
      (folder) => byFolder.has(folder) || (folder === home && hasOwnCode),
    );
    return roots
      .filter((root) => files.hasFolder(root))
      .map((root): FoundPart => {
        const { project, description, hasTests, notFollowed } = got(folders, root);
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
          libraries: links
            .filter(
              (link) =>
                link.root === undefined &&
                link.kind === 'runtime' &&
                /^\w[\w:+.-]*$/.test(link.name),
            )
            .map(({ name }) => name),
          commands: [
            ...(hasTests || (root === home && isTested) ? [test(root)] : []),
            named?.isBuilt && root !== home ? compile(named.name) : compile(),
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
