import {
  asArray,
  asObject,
  asString,
  folderOf,
  isInside,
  joinPath,
  type Workspace,
} from '@ctxgraph/workspace';

/** Nx runs its local plugins, and they run the configs of other tools. */
export function runByNx(workspace: Workspace): (path: string) => boolean {
  const isPlugin = localPlugins(workspace);
  return (path) => /(config|preset)[^/]*$|plugin[^/]*(\/src\/.*)?$/.test(path) || isPlugin(path);
}

/** Whether a file is a plugin that `nx.json` names by its path, or stands beside one. */
export function localPlugins({ tooling: { nxJson } }: Workspace): (path: string) => boolean {
  const local = asArray(nxJson?.plugins)
    .flatMap((entry) => asString(asObject(entry).plugin ?? entry) ?? [])
    .filter((name) => name.startsWith('.'))
    .map((name) => joinPath(name));
  const isBeside = (plugin: string, path: string): boolean =>
    folderOf(plugin) !== '.' && isInside(folderOf(plugin), path);
  return (path) => local.some((plugin) => path.startsWith(plugin) || isBeside(plugin, path));
}
