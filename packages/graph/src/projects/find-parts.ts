/** The projects that the other ecosystems' manifests define. */

import {
  isFixture,
  isOtherLanguage,
  isVendored,
  otherLanguageOf,
  type Manifests,
  type Module,
  type Need,
  type Part,
} from '@ctxgraph/model';
import {
  folderOf,
  foldersUp,
  groupBy,
  InputError,
  joinPath,
  memo,
  nameOf,
  once,
  sortedUnique,
  treeMatcher,
  type Workspace,
} from '@ctxgraph/workspace';
import { ECOSYSTEMS, intakesOfLinks, intakesOfSource, isOtherManifest } from '../join/plugins';
import type { SomeModules } from './some-modules';

/** Builds that a test runs, and templates. A project directly in `tests` is a real one. */
const APART = /(^|\/)(tests?\/[^/]+\/[^/]+|src\/(it|test|main\/resources)|[^/]*(\{\{|__)[^/]*)\//;

export async function findParts(
  { files, config }: Workspace,
  modules: SomeModules,
  warnings: string[],
): Promise<Part[]> {
  const found = files.paths.filter(isOtherManifest);
  if (found.length === 0) return [];
  const isExcluded = treeMatcher(config.exclude.files);
  const listed = found
    .filter((path) => files.has(path) && !isExcluded(path))
    .sort((a, b) => a.split('/').length - b.split('/').length);
  // Flutter writes a small build for each platform into an application.
  const isRunner = (path: string): boolean =>
    [...foldersUp(folderOf(path))].some(
      (folder) =>
        /^(android|linux|windows)$/.test(nameOf(folder)) &&
        files.has(joinPath(folderOf(folder), 'pubspec.yaml')),
    );
  // A generator keeps the projects that it writes out in a folder of its own project.
  const isTemplate = (path: string): boolean =>
    [...foldersUp(folderOf(path))].some(
      (folder) =>
        /^templates?$/.test(nameOf(folder)) &&
        folderOf(folder) !== '.' &&
        files
          .namesIn(folderOf(folder))
          .some((name) => name === 'package.json' || isOtherManifest(name)),
    );
  const known = new Map<string, unknown>();
  const read = <T>(path: string, parse: (path: string, text: string) => T): T | undefined =>
    memo(known, path, () => {
      try {
        return files.has(path) && !isExcluded(path)
          ? parse(path, files.read(path).replace(/\r\n?/g, '\n'))
          : undefined;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        warnings.push(`${error.message} What it defines is left out.`);
        return undefined;
      }
    }) as T | undefined;

  const links = files.paths.filter((path) => !files.isRegular(path));
  const parts: Part[] = [];
  for (const { tool, manifests, languages, load } of ECOSYSTEMS) {
    const all = listed.filter((path) => manifests.test(nameOf(path)));
    const own = all.filter(
      (path) =>
        !isFixture(path) &&
        !isVendored(path) &&
        !APART.test(path) &&
        !isRunner(path) &&
        !isTemplate(path),
    );
    if (own.length === 0) continue;

    const roots = new Set(all.map(folderOf));
    const sources = once(() =>
      groupBy(
        [...modules.keys()].filter(isOtherLanguage).flatMap((path): [string, Module][] => {
          const module = modules.get(path);
          return module ? [[path, module]] : [];
        }),
        ([path]) => [...foldersUp(folderOf(path))].find((folder) => roots.has(folder)),
      ),
    );
    const { default: find } = await load();
    const view: Manifests = {
      files,
      all,
      own,
      read,
      warn: (message) => warnings.push(message),
      sourcesIn: (root) => sources().get(root) ?? [],
      moduleAt: (path) => modules.get(path),
    };
    for (const part of await find(view)) {
      const { root, intakes = [] } = part;
      const compiled = [
        ...view.sourcesIn(root).flatMap(([path, { namedPaths }]) => (namedPaths ? path : [])),
        ...intakes.flatMap(({ glob, isForTests }) =>
          isForTests ? [] : glob.endsWith('/**') ? files.below(folderOf(glob)) : glob,
        ),
      ].filter((path) => languages.includes(otherLanguageOf(path) ?? ''));
      parts.push({
        description: undefined,
        keywords: [],
        published: false,
        isApplication: false,
        commandsForAll: [],
        builders: [],
        ...part,
        tool,
        intakes: [
          ...intakes,
          ...intakesOfSource(view, root, compiled),
          ...intakesOfLinks(files, root, links),
        ],
        needs: telling(part.needs).filter((need) => need.root !== root),
        libraries: sortedUnique(part.libraries),
        notFollowed: sortedUnique(part.notFollowed ?? []),
      });
    }
  }
  return parts;
}

/** A change stops at a dependent whose tests alone use it, so that kind must not hide a use by its build. */
function telling(needs: Need[]): Need[] {
  const built = new Set(needs.filter(({ kind }) => kind === 'config').map(({ root }) => root));
  return needs.filter(({ root, kind }) => kind !== 'tests' || !built.has(root));
}
