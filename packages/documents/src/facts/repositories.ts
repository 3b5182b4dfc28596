import {
  joinPath,
  LOCK_FILE,
  parseLock,
  withoutCredentials,
  type Workspace,
} from '@ctxgraph/workspace';

export interface Repository {
  path: string;
  /** The path of the page to read first. */
  start: string;
  description: string;
  /** `undefined` for a local path, which says nothing on another machine. */
  origin: string | undefined;
}

/** The repositories of a task's workspace, as the last sync found them, so that a missing clone changes nothing. */
export function repositoriesOf({ config, files }: Workspace): Repository[] {
  const { repos } = parseLock(
    config.repos.length > 0 && files.has(LOCK_FILE) ? files.read(LOCK_FILE) : undefined,
  );
  return config.repos.map(({ git, path }) => {
    const { description = '', start = '.' } = repos[path] ?? {};
    const origin = /^(\.|\/|file:|\w:)/.test(git) ? undefined : withoutCredentials(git);
    return { path, start: joinPath(path, start), description, origin };
  });
}
