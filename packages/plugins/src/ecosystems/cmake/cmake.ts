/** CMake: each folder of a build that defines a target or a test, joined by what those use. */

import { isVendored, type FoundPart, type Manifests } from '@ctxgraph/model';
import { folderOf, got, groupBy, isInside, joinPath, nameOf } from '@ctxgraph/workspace';
import { needsOf } from '../shared/describe';
import { COMPUTED_TARGETS, type CmakeTarget } from './build';
import { cmakeCommands } from './commands';
import { configureCmake } from './script';
import { isTestProgram, usesOf } from './uses';

export default function cmake(manifests: Manifests): FoundPart[] {
  const { files, own, sourcesIn } = manifests;
  const taken = new Set<string>();
  return own.map(folderOf).flatMap((home) => {
    if ([...taken].some((outer) => isInside(outer, home))) return [];
    const build = configureCmake(manifests, home);
    const { folders, targets } = build;
    if (!folders.get(home)?.project) return [];
    taken.add(home);

    const { compile, testsOf } = cmakeCommands(build, home);
    const byFolder = groupBy([...targets.values()].flat(), ({ folder }) => folder);
    const forAll = [...testsOf(home), compile()];
    /** Whether a library is compiled from test files, which then bear on those that link it. */
    const holdsTests = ({ folder, isProgram, sources }: CmakeTarget): boolean =>
      !isProgram &&
      sourcesIn(folder).some(
        ([path, { declaresTests }]) =>
          declaresTests && (sources.includes(path) || !got(folders, folder).testOptions),
      );

    // The top folder also stands for shared headers, and for a build of which we can follow no target.
    const hasOwnCode =
      byFolder.size === 0 ||
      sourcesIn(home).some(([path]) => /\.(c|h)(c|h|pp|xx)?$/.test(path) && !isVendored(path));
    const roots = [...folders.keys()].filter(
      (folder) =>
        byFolder.has(folder) ||
        got(folders, folder).testOptions !== undefined ||
        got(folders, folder).notFollowed.includes(COMPUTED_TARGETS) ||
        (folder === home && hasOwnCode),
    );
    const sharesTests = new Set([...targets.values()].flat().filter(holdsTests));
    const isRoot = new Set(roots);
    return roots
      .filter((root) => files.hasFolder(root))
      .map((root): FoundPart => {
        const { project, description, testOptions, notFollowed } = got(folders, root);
        const tests = testsOf(root);
        const defined = byFolder.get(root) ?? [];
        const libraries = defined.filter(({ isProgram }) => !isProgram);
        const main = libraries.length > 0 ? libraries : defined;
        const named =
          main.find(({ name }) => name.toLowerCase() === nameOf(root).toLowerCase()) ??
          (main.length === 1
            ? main[0]
            : libraries.sort((a, b) => a.name.length - b.name.length)[0]);
        const { links, intakes } = usesOf(files, build, isRoot, root, defined);
        return {
          name: (root === home ? project : undefined) ?? named?.name ?? project ?? root,
          root,
          manifest: joinPath(root, 'CMakeLists.txt'),
          description,
          isApplication: defined.some((target) => target.isProgram && !isTestProgram(target)),
          needs: needsOf(
            links.map(({ target, kind }) => ({
              root: target?.folder,
              kind,
              testCode: target && sharesTests.has(target) ? target.folder : undefined,
            })),
          ),
          intakes,
          libraries: links
            .filter(
              (link) =>
                link.target === undefined &&
                link.kind === 'runtime' &&
                /^\w[\w:+.-]*$/.test(link.name),
            )
            .map(({ name }) => name),
          commands: [
            ...tests,
            named?.isBuilt && root !== home
              ? compile(named.options, named.name)
              : compile(root === home ? [] : defined[0]?.options),
          ],
          commandsForAll: forAll,
          notFollowed: [
            ...notFollowed,
            ...(testOptions && tests.length === 0
              ? ['its tests, for which no `enable_testing` was found']
              : []),
            ...(roots.includes(home) ? [] : got(folders, home).notFollowed),
          ],
        };
      });
  });
}
