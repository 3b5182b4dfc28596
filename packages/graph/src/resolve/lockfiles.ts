/** Tells a package of this repository from its published copy, by the lockfile of the package that wants it. */

import {
  firstOf,
  foldersUp,
  isInside,
  joinPath,
  memo,
  packageManagerIn,
  pathWithin,
  type Manifest,
  type Workspace,
} from '@ctxgraph/workspace';
import { LOCKED_VERSIONS } from './locked-versions';
import { LOCKFILE_FORMATS, type IsDownloaded } from './lockfile-formats';

const NAMES = Object.values(LOCKFILE_FORMATS).flatMap(({ names }) => names);

export class Lockfiles {
  readonly #texts = new Map<string, string>();
  readonly #searches = new Map<string, IsDownloaded | undefined>();

  /** @param members the folders of the packages that the root's install covers. */
  constructor(
    private readonly workspace: Workspace,
    private readonly members: Set<string>,
    private readonly manifestAt: (folder: string) => Manifest | undefined,
  ) {}

  /** Whether `user` gets a download under this name, in place of the `local` package. */
  isDownloaded(name: string, range: string | undefined, user: Manifest, local: Manifest): boolean {
    const answer = firstOf(this.#installsOf(user.folder), (home) => {
      // What an install links is also what it hoists for those who do not declare it.
      if (range === undefined && (home === '.' || isInside(home, local.folder))) return false;
      const folder = user.folder === home ? '.' : pathWithin(home, user.folder);
      return this.#searchIn(home)?.({ name, range, folder, owner: user.name });
    });
    return answer ?? false;
  }

  /** The versions of an outside package that `user` may get. Empty if no lockfile says. */
  versionsOf(name: string, range: string | undefined, user: Manifest): string[] {
    const { files } = this.workspace;
    const found = this.#installsOf(user.folder).map((home) => {
      if (home !== '.' && !this.manifestAt(home)) return [];
      const manager = packageManagerIn(files, home);
      const folder = user.folder === home ? '.' : pathWithin(home, user.folder);
      return LOCKFILE_FORMATS[manager].names
        .map((lockfile) => joinPath(home, lockfile))
        .filter((path) => files.has(path))
        .slice(0, 1)
        .flatMap((path) =>
          LOCKED_VERSIONS[manager](
            memo(this.#texts, path, () => files.read(path)),
            { name, range, folder, owner: user.name },
          ),
        );
    });
    return found.find((versions) => versions.length > 0) ?? [];
  }

  /** The folders whose lockfile may cover a package. */
  #installsOf(folder: string): string[] {
    const { files, tooling } = this.workspace;
    // A lockfile inside a member is a leftover, except that pnpm can keep one for each package.
    if (this.members.has(folder)) return tooling.packageManager === 'pnpm' ? ['.', folder] : ['.'];
    return [...foldersUp(folder)]
      .filter((above) => NAMES.some((name) => files.has(joinPath(above, name))))
      .slice(0, 1);
  }

  #searchIn(folder: string): IsDownloaded | undefined {
    const { files } = this.workspace;
    return memo(this.#searches, folder, () => {
      if (folder !== '.' && !this.manifestAt(folder)) return undefined;
      const { names, search } = LOCKFILE_FORMATS[packageManagerIn(files, folder)];
      const path = names.map((name) => joinPath(folder, name)).find((each) => files.has(each));
      return path === undefined ? undefined : search(files.read(path));
    });
  }
}
