import { readConfig, type Config } from './config';
import { Files } from './files';
import { findRoot } from './find-root';
import type { HeldListing } from './held-listing';
import { hasTextLinks } from './links';
import { listPaths } from './list-paths';
import { readManifest, type Manifest } from './manifest';
import { readTooling, type Tooling } from './tooling';

export interface Workspace {
  /** Absolute, with symbolic links resolved. */
  root: string;
  config: Config;
  files: Files;
  manifest: Manifest | undefined;
  tooling: Tooling;
}

/**
 * Finds the workspace around a folder and reads its settings. Parses no source.
 * @param held what a server knows from its earlier listings.
 */
export async function readWorkspace(cwd: string, held?: HeldListing): Promise<Workspace> {
  const root = findRoot(cwd);
  const files = new Files(root);
  const listing =
    held?.root === root
      ? held.list(files)
      : listPaths(root, files.absent, (paths) => {
          files.add(paths);
        });
  // Read while git lists. A config that is a link may be a text file, which only the listing tells.
  const [listed, early] = await Promise.allSettled([listing, readConfig(root)]);
  if (listed.status === 'rejected') throw listed.reason;
  const isSound = early.status === 'fulfilled' && !hasTextLinks();
  const config = isSound ? early.value : await readConfig(root);
  files.leaveOut(config.repos.map(({ path }) => path));
  // For the warning, if it is not UTF-8.
  if (config.path !== undefined && files.has(config.path)) files.read(config.path);
  const manifest = readManifest(files, '.');
  return { root, config, files, manifest, tooling: await readTooling(files, manifest) };
}
