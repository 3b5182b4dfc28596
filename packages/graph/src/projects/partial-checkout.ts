/** What is said of a project rests on all its users, so a checkout that lacks some is refused. */

import { isCode } from '@ctxgraph/model';
import {
  at,
  folderOf,
  globMatcher,
  InputError,
  isInside,
  joinPath,
  nameOf,
  treeMatcher,
  type Workspace,
} from '@ctxgraph/workspace';

/** @returns warnings, for what is absent and seems to hold no project. */
export function checkComplete({ files, config, tooling }: Workspace): string[] {
  const isExcluded = treeMatcher(config.exclude.files);
  const sparse = files.absent.sparse.filter(
    (path) => (isCode(path) || /(^|\/)(package|project)\.json$/.test(path)) && !isExcluded(path),
  );
  if (sparse.length > 0) {
    throw new InputError(
      `This sparse checkout lacks files that may use the others, such as ${at(sparse, 0)}. Run "git sparse-checkout disable", or name their folders under exclude.files in ctx.config.yaml.`,
    );
  }
  const isMember = globMatcher(tooling.packageGlobs);
  return files.absent.submodules
    .filter((folder) => !isExcluded(folder))
    .map((folder) => {
      const holdsProjects =
        [folder, `${folder}/_`, `${folder}/_/_`].some(isMember) ||
        tooling.packageGlobs.some((glob) => isInside(folder, joinPath(glob))) ||
        (tooling.nxJson !== undefined &&
          folderOf(folder) !== '.' &&
          files.below(folderOf(folder)).some((path) => nameOf(path) === 'project.json'));
      const problem = `The submodule ${folder} is not checked out`;
      const advice = `Run "git submodule update --init", or name it under exclude.files in ctx.config.yaml.`;
      if (holdsProjects)
        throw new InputError(`${problem}, and its projects may use the others. ${advice}`);
      return `${problem}, so what it uses is not counted. ${advice}`;
    });
}
