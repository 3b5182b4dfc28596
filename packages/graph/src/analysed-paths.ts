import {
  isDocument,
  joinPath,
  nxIgnoreMatcher,
  treeMatcher,
  type Workspace,
} from '@ctxgraph/workspace';

/** The paths that the graph covers: all but our documents, build output, and what is left out. */
export function analysedPaths(workspace: Workspace): string[] {
  return includedPaths(workspace).filter((path) => !isDocument(path));
}

export function includedPaths({ files, config }: Workspace): string[] {
  const isExcluded = treeMatcher(config.exclude.files);
  // Nx neither hashes nor watches these, so a cached target could not follow them.
  const isNxIgnored = nxIgnoreMatcher(files);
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
  return files.paths.filter((path) => !isBuilt(path) && !isExcluded(path) && !isNxIgnored(path));
}
