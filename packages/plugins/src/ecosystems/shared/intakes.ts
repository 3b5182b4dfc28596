/** The files that a project takes in without depending on a project that holds them. */

import {
  isOtherLanguage,
  otherKind,
  type Intake,
  type Manifests,
  type Module,
  type NamedPath,
  type Need,
} from '@ctxgraph/model';
import {
  closure,
  folderOf,
  foldersUp,
  isInside,
  joinPath,
  leavesWorkspace,
  pathWithin,
  type Files,
} from '@ctxgraph/workspace';
import { pathFrom } from './describe';

/** The glob for a file, a folder or a pattern; `undefined` if the workspace has no such thing. */
export function globAt(files: Files, path: string): string | undefined {
  if (leavesWorkspace(path)) return undefined;
  if (files.has(path)) return files.real(path);
  if (files.hasFolder(path)) return joinPath(path, '**');
  // A pattern, or a name that is put together, stands for the folder that it is in.
  const folder = /^([^*?{%$[]*)\/[^/]*[*?{%$[]/.exec(path)?.[1];
  return folder !== undefined && files.hasFolder(folder) ? `${folder}/**` : undefined;
}

/**
 * A build also compiles a folder that is no project of ours, such as an excluded crate or a vendored
 * fork. Its files are taken in, and what it needs is needed in turn.
 */
export function throughOutsiders(
  files: Files,
  direct: Need[],
  isProject: (root: string) => boolean,
  needsOf: (outsider: string) => Need[],
): { needs: Need[]; intakes: Intake[] } {
  const reached = direct.flatMap(({ root, kind }) =>
    [
      ...closure([root], (folder) =>
        isProject(folder) || leavesWorkspace(folder)
          ? []
          : needsOf(folder).flatMap((need) => (need.kind === 'tests' ? [] : need.root)),
      ),
    ].map((folder) => ({ root: folder, kind })),
  );
  return {
    needs: reached.filter(({ root }) => isProject(root)),
    intakes: reached.flatMap(({ root, kind }) => {
      const glob = isProject(root) ? undefined : globAt(files, root);
      return glob === undefined ? [] : { glob, ...(kind === 'tests' && { isForTests: true }) };
    }),
  };
}

/**
 * What a project's source names by its path, and what the source so taken in names in turn.
 * @param starts its own source, and that which its manifest takes from elsewhere.
 */
export function intakesOfSource(
  { files, moduleAt }: Manifests,
  root: string,
  starts: string[],
): Intake[] {
  const isTest = (path: string): boolean =>
    isInside(root, path) && /^(test|support)$/.test(otherKind(pathWithin(root, path), false));
  const globsFrom = (paths: string[]): Set<string> => {
    const globs = new Set<string>();
    closure(paths, (path) => {
      const module = moduleAt(path);
      if (!module || (!module.namedPaths && isInside(root, path))) return [];
      const named = [
        ...globsNamed(files, root, path, module.namedPaths ?? []),
        ...(isInside(root, path) ? [] : submodulesOf(files, path, module)),
      ];
      for (const glob of named) globs.add(glob);
      return named.filter(isOtherLanguage);
    });
    return globs;
  };
  const built = globsFrom(starts.filter((path) => !isTest(path)));
  return [...new Set([...built, ...globsFrom(starts.filter(isTest))])].map((glob) => ({
    glob,
    isShared: true,
    ...(!built.has(glob) && { isForTests: true }),
  }));
}

function globsNamed(files: Files, root: string, file: string, named: NamedPath[]): string[] {
  const folder = folderOf(file);
  const bases = {
    file: [folder],
    // Go runs a test in the folder of its package, and the others in that of the project.
    run: file.endsWith('.go') ? [folder] : [folder, root],
    above: [...foldersUp(folder)],
  };
  const kept: string[][] = [];
  for (const { path, from, isLonger } of named) {
    if (from === 'file' && path.includes('*')) {
      kept.push([joinPath(folder, path), joinPath(folder, path, '**')]);
      continue;
    }
    const globs = bases[from]
      .flatMap((base) => globAt(files, pathFrom(base, path)) ?? [])
      // A folder above the file is only the start of a path whose rest we did not see.
      .filter((glob) => from === 'file' || !isInside(folderOf(glob), file) || !glob.endsWith('**'));
    // A longer path within a folder is what was meant by that folder.
    const shorter = isLonger ? (kept.pop() ?? []) : [];
    const isRefined = (glob: string): boolean =>
      glob.endsWith('**') && globs.some((longer) => isInside(folderOf(glob), longer));
    kept.push([...shorter.filter((glob) => !isRefined(glob)), ...globs]);
  }
  return kept.flat();
}

/** The files of the modules that a Rust file declares, which come along with it. */
function submodulesOf(files: Files, path: string, { submodules = [] }: Module): string[] {
  return submodules
    .flatMap((name) =>
      [folderOf(path), path.replace(/\.rs$/, '')].map((folder) => joinPath(folder, name)),
    )
    .flatMap((place) => [`${place}.rs`, ...files.below(place)])
    .filter((file) => file.endsWith('.rs') && files.has(file));
}

/** What the symbolic links in a project's folder lead to outside it. */
export function intakesOfLinks(files: Files, root: string, links: string[]): Intake[] {
  return links.flatMap((link) => {
    const target = isInside(root, link) ? files.linkTarget(link) : '';
    const isOutside = target !== '' && !isInside(root, target) && !isInside(target, link);
    // Every package of a workspace may link to one licence or README, which no build reads.
    const glob = isOutside && !/(^|\/)[A-Z-]+(\.md|\.txt)?$/.test(target) && globAt(files, target);
    return glob ? { glob, isShared: true } : [];
  });
}
