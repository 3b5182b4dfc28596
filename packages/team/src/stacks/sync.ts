/**
 * Brings the stacks and repositories of the config into the workspace. Each file is replaced in one
 * step and the lock is written last, so a killed run is finished by the next.
 */

import { chmodSync, mkdirSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { capped } from '@ctxgraph/documents';
import {
  AWAC_FILE,
  compareText,
  contentAt,
  folderOf,
  got,
  InputError,
  isInside,
  joinPath,
  LOCK_FILE,
  lockText,
  withoutCredentials,
  writeAtomically,
  type PinnedStack,
  type StackSource,
  type Workspace,
} from '@ctxgraph/workspace';
import { linkSkills } from './link-skills';
import { editedIn, hasRole, localFiles, readLock, stackFolder } from './local-copy';
import { mergeStack, type Step } from './merge';
import { cloneIfMissing, describeRepo } from './repos';
import { Upstream, type UpstreamFile } from './upstream';
export interface Synced {
  lines: string[];
  warnings: string[];
  /** Stacks and repositories that were left as they are, each with the cause. */
  failures: string[];
  conflicts: string[];
}

export function syncStacks({ root, config }: Workspace, isLocked: boolean): Synced {
  const lock = readLock(root);
  if (
    config.stacks.length + config.repos.length + Object.keys(lock.stacks).length === 0 &&
    config.ignored.length === 0
  )
    throw new InputError(
      'The config lists no "stacks" and no "repos". Add some to ctx.config.yaml.',
    );
  const synced: Synced = { lines: [], warnings: ignoredKeys(config), failures: [], conflicts: [] };
  const save = (): void => {
    if (contentAt(join(root, LOCK_FILE))?.toString() !== lockText(lock))
      writeAtomically(join(root, LOCK_FILE), lockText(lock));
  };
  const attempt = (subject: string, work: () => void): void => {
    try {
      work();
      save();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      synced.failures.push(`${subject} was left as it is: ${withoutCredentials(error.message)}`);
    }
  };

  for (const source of config.stacks)
    attempt(`The stack ${source.name}`, () => {
      lock.stacks[source.name] = syncStack(
        root,
        source,
        lock.stacks[source.name],
        isLocked,
        synced,
      );
    });
  for (const [name, pinned] of Object.entries(lock.stacks).filter(
    ([each]) => !config.stacks.some((source) => source.name === each),
  ))
    attempt(`The stack ${name}`, () => {
      dropStack(root, name, pinned, synced);
      lock.stacks = Object.fromEntries(
        Object.entries(lock.stacks).filter(([other]) => other !== name),
      );
    });
  synced.lines.push(
    ...linkSkills(
      root,
      config.stacks.map(({ name }) => name),
      synced.warnings,
    ),
  );

  lock.repos = Object.fromEntries(
    Object.entries(lock.repos).filter(([path]) => config.repos.some((repo) => repo.path === path)),
  );
  for (const repo of config.repos)
    attempt(`The repository ${repo.path}`, () => {
      if (cloneIfMissing(root, repo)) synced.lines.push(`cloned: ${repo.path}`);
      if (!isLocked || !(repo.path in lock.repos)) lock.repos[repo.path] = describeRepo(root, repo);
    });
  return synced;
}

export function ignoredKeys({ ignored }: Workspace['config']): string[] {
  return ignored.length > 0 ? [`In ${AWAC_FILE}, ctx ignores ${ignored.join(', ')}.`] : [];
}

function syncStack(
  root: string,
  source: StackSource,
  pinned: PinnedStack | undefined,
  isLocked: boolean,
  synced: Synced,
): PinnedStack {
  const asked = { git: withoutCredentials(source.git), ref: source.ref, path: source.path };
  const local = localFiles(root, source.name);
  const upstream = new Upstream(root, source);
  const commit = isLocked ? pinnedCommit(upstream, pinned, asked) : latestCommit(upstream);
  const { files, skipped } = upstream.filesAt(commit);
  if (skipped.length > 0)
    synced.warnings.push(
      `${source.name}: links, submodules and files that steer other tools are not copied: ${capped(skipped, 5)}.`,
    );

  if (![...files.keys()].some(hasRole))
    synced.warnings.push(
      `${source.name} holds no fragment, rule, skill or workflow. If they are in a folder, give it as "path".`,
    );
  // Where the whole copy is gone, nobody deleted its files one by one.
  const taken = new Map(Object.entries(local.size > 0 ? (pinned?.files ?? {}) : {}));
  const merged = mergeStack({
    taken,
    local,
    upstream: new Map([...files].map(([path, { id }]) => [path, id])),
    renames: new Map([
      ...sameContent(taken, files),
      ...(pinned ? upstream.renames(pinned.commit, commit) : []),
    ]),
    content: (id) => upstream.content(id, root),
  });
  const folder = stackFolder(source.name);
  checkRoom(local, merged.steps);
  // A file that gives way to a folder, or a folder to a file, has to go first.
  const isInTheWay = ({ path, write }: Step): boolean =>
    write === null &&
    merged.steps.some(
      (other) => other.write && (isInside(path, other.path) || isInside(other.path, path)),
    );
  for (const { path, write } of merged.steps.toSorted(
    (a, b) => Number(isInTheWay(b)) - Number(isInTheWay(a)),
  ))
    if (write !== undefined)
      writeStep(
        root,
        joinPath(folder, path),
        write,
        local.get(path),
        files.get(path)?.isExecutable === true,
      );

  const [from, to] = [pinned?.commit.slice(0, 8), commit.slice(0, 8)];
  const said = merged.steps.filter(({ outcome }) => outcome !== '');
  synced.lines.push(
    `${source.name}: ${from === undefined || from === to ? `at ${to}` : `${from} to ${to}`}${said.length === 0 ? ', no file changed' : ''}`,
    ...said.map(
      ({ path, outcome, write }) =>
        `  ${path}: ${outcome}${write ? lineCounts(local.get(path), write) : ''}`,
    ),
  );
  synced.conflicts.push(
    ...merged.steps
      .filter(({ isConflict }) => isConflict)
      .map(({ path }) => joinPath(folder, path)),
  );
  return {
    ...asked,
    commit,
    files: Object.fromEntries([...merged.taken].sort(([a], [b]) => compareText(a, b))),
  };
}

function latestCommit(upstream: Upstream): string {
  upstream.fetch();
  return upstream.tip();
}

function pinnedCommit(
  upstream: Upstream,
  pinned: PinnedStack | undefined,
  asked: Pick<PinnedStack, 'git' | 'ref' | 'path'>,
): string {
  if (pinned?.git !== asked.git || pinned.ref !== asked.ref || pinned.path !== asked.path)
    throw new InputError(
      `${LOCK_FILE} does not pin it as the config has it. Run "ctx stack sync" without --locked.`,
    );
  if (upstream.commitAt(pinned.commit) === undefined) upstream.fetch();
  if (upstream.commitAt(pinned.commit) === undefined)
    throw new InputError(`Its repository no longer has the pinned commit ${pinned.commit}.`);
  return pinned.commit;
}

/** The renames that show without the old commit. */
function sameContent(
  taken: Map<string, string>,
  files: Map<string, UpstreamFile>,
): [string, string][] {
  const added = new Map(
    [...files].filter(([path]) => !taken.has(path)).map(([path, { id }]) => [id, path]),
  );
  return [...taken].flatMap(([path, id]): [string, string][] =>
    files.has(path) || !added.has(id) ? [] : [[path, got(added, id)]],
  );
}

function checkRoom(local: Map<string, Buffer>, steps: Step[]): void {
  const staying = [...local.keys()].filter(
    (path) => !steps.some((step) => step.path === path && step.write === null),
  );
  for (const { path } of steps.filter(({ write }) => write)) {
    const other = staying.find((each) => isInside(each, path) || isInside(path, each));
    if (other !== undefined)
      throw new InputError(`Your ${other} is in the way of its ${path}. Move it, and try again.`);
  }
}

function writeStep(
  root: string,
  path: string,
  content: Buffer | null,
  read: Buffer | undefined,
  isExecutable: boolean,
): void {
  const absolute = join(root, path);
  // Someone may have saved it since it was read.
  const isAsRead = (): boolean => {
    const now = contentAt(absolute);
    return now && read ? now.equals(read) : now === read;
  };
  if (content) mkdirSync(dirname(absolute), { recursive: true });
  if (!(content ? writeAtomically(absolute, content, isAsRead) : isAsRead()))
    throw new InputError(`${path} changed meanwhile. Try again.`);
  if (content && !read && isExecutable) chmodSync(absolute, 0o755);
  if (!content) removeWithEmptyFolders(root, path);
}

function dropStack(root: string, name: string, pinned: PinnedStack, synced: Synced): void {
  const local = localFiles(root, name);
  const edited = editedIn(local, pinned.files).filter((path) => local.has(path));
  for (const path of local.keys())
    if (!edited.includes(path)) removeWithEmptyFolders(root, joinPath(stackFolder(name), path));
  synced.lines.push(
    `${name}: removed, since the config no longer lists it`,
    ...edited.map((path) => `  ${path}: kept for your edits, and no longer used`),
  );
}

function removeWithEmptyFolders(root: string, path: string): void {
  rmSync(join(root, path), { force: true });
  for (
    let folder = folderOf(path);
    isInside('.agents', folder) && readdirSync(join(root, folder)).length === 0;
    folder = folderOf(folder)
  )
    rmdirSync(join(root, folder));
}

function lineCounts(before: Buffer | undefined, after: Buffer): string {
  if (!before || after.includes(0)) return '';
  const [was, is] = [
    new Set(before.toString().split(/\r?\n/)),
    new Set(after.toString().split(/\r?\n/)),
  ];
  return ` (+${[...is].filter((line) => !was.has(line)).length} -${[...was].filter((line) => !is.has(line)).length} lines)`;
}
