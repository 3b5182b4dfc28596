/** The packages that workspace globs select. */

import { isFixture, isSampleFolder } from '@ctxgraph/model';
import {
  at,
  DENO_MANIFESTS,
  folderOf,
  foldersUp,
  globMatcher,
  joinPath,
  nameOf,
  nestedGlobs,
  readDeno,
  readManifest,
  treeMatcher,
  type PackageManager,
  type Workspace,
} from '@ctxgraph/workspace';

/** The folders of the packages that the workspace globs select. */
export function packageRoots({ files, tooling }: Pick<Workspace, 'files' | 'tooling'>): string[] {
  const manifestGlobs = tooling.packageGlobs.map(
    (glob) => `${glob.replace(/\/$/, '')}/package.json`,
  );
  const isMember = memberTest(manifestGlobs, tooling.packageManager);
  // A fixture is a package only if a glob spells out its fixtures folder.
  const isNamedFixture = globMatcher(manifestGlobs.filter(isFixture));
  const roots = new Set(
    files.paths
      .map((path) =>
        DENO_MANIFESTS.includes(nameOf(path)) && readDeno(files, '.')
          ? joinPath(folderOf(path), 'package.json')
          : path,
      )
      .filter((path) => nameOf(path) === 'package.json' && isMember(path))
      .filter((path) => !isFixture(folderOf(path)) || isNamedFixture(path))
      .map(folderOf),
  );
  // A nameless manifest inside a package, such as `esm/package.json`, only sets the module type.
  const isNested = (root: string): boolean =>
    [...foldersUp(folderOf(root))].some((folder) => folder !== '.' && roots.has(folder));
  return [...roots].filter(
    (root) =>
      !isNested(root) || (!isFixture(`${nameOf(root)}/`) && readManifest(files, root)?.name),
  );
}

/** The members of workspaces inside this one, but for samples, each with the folder of its workspace. */
export async function nestedMembers({
  files,
  tooling,
  config,
}: Workspace): Promise<Map<string, string>> {
  const isExcluded = treeMatcher(config.exclude.files);
  const folders = files.paths
    .filter(
      (path) =>
        /\/(package\.json|pnpm-workspace\.yaml)$/.test(path) &&
        files.has(path) &&
        !isExcluded(path),
    )
    .filter(
      (path) =>
        !isFixture(path) && !isSampleFolder(path) && !/(^|\/)(e2e|tests?)[^/]*\//.test(path),
    )
    .filter((path) => path.endsWith('.yaml') || /"workspaces"\s*:\s*[[{]/.test(files.read(path)))
    .map(folderOf);
  const members = new Map<string, string>();
  for (const folder of new Set(folders)) {
    const packageGlobs = await nestedGlobs(files, folder);
    for (const root of packageRoots({ files, tooling: { ...tooling, packageGlobs } }))
      members.set(root, folder);
  }
  return members;
}

/** A negation wins, unless the package is named again after it, which pnpm does not allow. */
function memberTest(globs: string[], packageManager: PackageManager): (path: string) => boolean {
  if (packageManager === 'pnpm' || !globs.some((glob) => glob.startsWith('!')))
    return globMatcher(globs, false);
  const rules = globs.map((glob) => ({
    takes: !glob.startsWith('!'),
    matches: globMatcher([glob.replace(/^!/, '')], false),
  }));
  return (path) => {
    const matching = rules.filter(({ matches }) => matches(path));
    // Only a glob that names the package again undoes a negation before it.
    return (
      matching.length > 0 &&
      (matching.every(({ takes }) => takes) ||
        (at(matching, matching.length - 1).takes && globs.some((glob) => joinPath(glob) === path)))
    );
  };
}
