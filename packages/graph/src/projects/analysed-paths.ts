import {
  folderOf,
  isDocument,
  joinPath,
  nxIgnoreMatcher,
  STACKS_FOLDER,
  treeMatcher,
  type Workspace,
} from '@ctxgraph/workspace';

const STACKS = `${STACKS_FOLDER}/`;

/** The paths that the graph covers: all but our documents, build output, and what is left out. */
export function analysedPaths(workspace: Workspace): string[] {
  return ownPaths(workspace).filter((path) => !isDocument(path));
}

/** Where instructions are looked for. Nx does not watch what it ignores, so no rule is taken from there. */
export function includedPaths(workspace: Workspace): string[] {
  const isNxIgnored = nxIgnoreMatcher(workspace.files);
  // `ctx init` lists the documents there, which must not hide what people write in them.
  return ownPaths(workspace).filter(
    (path) => !isNxIgnored(path) || (isDocument(path) && !isNxIgnored(`${folderOf(path)}/`)),
  );
}

function ownPaths({ files, config }: Workspace): string[] {
  const isExcluded = treeMatcher(config.exclude.files);
  // Some packages commit their `dist`, or forget to ignore it.
  const isBuilt = (path: string): boolean => {
    if (!path.includes('dist/')) return false;
    const folder = /^(.*?)(?:^|\/)dist\//.exec(path)?.[1];
    return (
      folder !== undefined &&
      files.has(joinPath(folder, 'package.json')) &&
      files.hasFolder(joinPath(folder, 'src'))
    );
  };
  return files.paths.filter(
    (path) => !isBuilt(path) && !isExcluded(path) && !path.startsWith(STACKS),
  );
}
