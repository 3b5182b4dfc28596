/** Works out the sync of one stack. Whatever can be refused is refused here, before anything is written. */

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { capped } from '@ctxgraph/documents';
import { conflictsIn } from '@ctxgraph/knowledge';
import {
  compareText,
  folderOf,
  foldersUp,
  got,
  InputError,
  joinPath,
  linkAt,
  LOCK_FILE,
  nameOf,
  printable,
  sortedUnique,
  statAt,
  withoutCredentials,
  type PinnedStack,
  type StackSource,
} from '@ctxgraph/workspace';
import { ignoredAmong } from './checkout';
import { hasRole, isSystemFile } from './file-kinds';
import { notCheckedOut, readCopy, stackFolder, type LocalCopy } from './local-copy';
import { mergeStack, type Step } from './merge';
import { collides, type Write } from './pending';
import { Upstream, type UpstreamFile, type UpstreamTree } from './upstream';

export interface StackPlan {
  pinned: PinnedStack;
  writes: Write[];
  lines: string[];
  warnings: string[];
  /** Workspace paths. */
  conflicts: string[];
  temporary: string[];
}

export function planSync(
  root: string,
  source: StackSource,
  pinned: PinnedStack | undefined,
  isLocked: boolean,
): StackPlan {
  const { name } = source;
  const folder = stackFolder(name);
  const asked = { git: withoutCredentials(source.git), ref: source.ref, path: source.path };
  const upstream = new Upstream(root, source, pinned);
  const commit = isLocked ? pinnedCommit(upstream, asked) : latestCommit(upstream);
  const tree = upstream.stackAt(commit);
  const ids = new Map([...tree.files].map(([path, { id }]) => [path, id]));
  const copy = readCopy(root, name, pinned, ids.keys());

  // Nobody deleted a file that git ignores, nor one by one the files of a copy that is gone whole.
  const taken = new Map(
    [...copy.taken].filter(
      ([path]) => copy.files.size > 0 && copy.absences.get(path) !== 'ignored',
    ),
  );
  const merged = mergeStack({
    taken,
    local: copy.files,
    upstream: ids,
    renames: new Map([
      ...sameContent(taken, ids),
      ...(pinned ? upstream.renames(pinned.commit, commit) : []),
    ]),
    content: upstream.content,
    quoted: [
      ...(pinned?.quoted ?? []),
      ...quotedIn(upstream, [...taken.values(), ...ids.values()]),
    ],
  });
  const writes = writesOf(merged.steps, copy, tree.files, upstream.pinnedFiles());
  checkRoom(root, folder, copy, writes);

  const quoted = quotedIn(upstream, [...merged.taken.values()]);
  return {
    pinned: {
      ...asked,
      commit,
      files: Object.fromEntries([...merged.taken].sort(([a], [b]) => compareText(a, b))),
      ...(quoted.length > 0 && { quoted }),
    },
    writes,
    lines: linesOf(name, pinned?.commit, commit, merged.steps, copy),
    warnings: warningsOf(root, name, tree, copy),
    conflicts: merged.steps
      .filter(({ isConflict }) => isConflict)
      .map(({ path }) => joinPath(folder, path)),
    temporary: copy.temporary.map((path) => joinPath(folder, path)),
  };
}

function latestCommit(upstream: Upstream): string {
  upstream.fetch();
  return upstream.tip();
}

function pinnedCommit(
  upstream: Upstream,
  asked: Pick<PinnedStack, 'git' | 'ref' | 'path'>,
): string {
  const { pinned } = upstream;
  if (pinned?.git !== asked.git || pinned.ref !== asked.ref || pinned.path !== asked.path)
    throw new InputError(
      `${LOCK_FILE} does not pin it as the config has it. Run "ctx stack sync" without --locked.`,
    );
  if (!upstream.hasWhole(pinned.commit)) upstream.fetch();
  if (!upstream.hasWhole(pinned.commit))
    throw new InputError(`Its repository no longer has the pinned commit ${pinned.commit}.`);
  return pinned.commit;
}

/** The renames that show without the old commit. */
function sameContent(taken: Map<string, string>, ids: Map<string, string>): [string, string][] {
  const added = new Map(
    [...ids].filter(([path]) => !taken.has(path)).map(([path, id]) => [id, path]),
  );
  return [...taken].flatMap(([path, id]): [string, string][] =>
    ids.has(path) || !added.has(id) ? [] : [[path, got(added, id)]],
  );
}

function quotedIn(upstream: Upstream, ids: string[]): string[] {
  const found = upstream.load(ids).flatMap((content) => conflictsIn(content.toString('latin1')));
  return sortedUnique(found.map(({ digest }) => digest));
}

/** A file takes upstream's executable bit when it is new here, and when upstream changes the bit. */
function writesOf(
  steps: Step[],
  { files, leftOut }: LocalCopy,
  now: Map<string, UpstreamFile>,
  then: Map<string, UpstreamFile>,
): Write[] {
  const writes = new Map<string, Write>();
  for (const { path, write, movedTo } of steps)
    if (write !== undefined)
      writes.set(path, { path, before: files.get(path), after: write ?? undefined, movedTo });
  for (const [path, { isExecutable }] of now) {
    const [content, write] = [files.get(path), writes.get(path)];
    const hasChanged = then.get(path)?.isExecutable === !isExecutable;
    if (write && (!content || hasChanged)) writes.set(path, { ...write, isExecutable });
    else if (content && hasChanged && !leftOut.has(path))
      writes.set(path, { path, before: content, after: content, isExecutable });
  }
  return [...writes.values()];
}

/** Looks at the disk, where strays and links stand too. */
function checkRoom(root: string, folder: string, { leftOut }: LocalCopy, writes: Write[]): void {
  // Git would commit the new lock without the files, which would then look edited.
  if (leftOut.size > 0 && writes.some(({ path, before }) => !before || leftOut.has(path)))
    throw notCheckedOut(folder);
  const going = writes.filter(({ after }) => !after).map(({ path }) => path);
  const isFolder = (path: string): boolean =>
    linkAt(join(root, folder, path)) === undefined &&
    statAt(join(root, folder, path))?.isDirectory() === true;
  const occupants = (path: string): string[] => {
    const absolute = join(root, folder, path);
    if (isFolder(path))
      return readdirSync(absolute).flatMap((name) => occupants(joinPath(path, name)));
    return statAt(absolute) || linkAt(absolute) !== undefined ? [path] : [];
  };
  for (const { path } of writes.filter(({ before }) => !before)) {
    const above = [...foldersUp(folderOf(path))].filter((each) => !isFolder(each));
    const other = [path, ...above]
      .flatMap(occupants)
      .find((each) => !going.some((gone) => gone.length === each.length && collides(gone, each)));
    if (other !== undefined)
      throw new InputError(
        `Your ${printable(other)} is in the way of its ${path}. Move it, and try again.`,
      );
  }
}

function warningsOf(root: string, name: string, tree: UpstreamTree, copy: LocalCopy): string[] {
  const folder = stackFolder(name);
  const paths = [...tree.files.keys()];
  const about = (listed: string[], text: (list: string) => string): string[] =>
    listed.length > 0 ? [`${name}: ${text(capped(listed, 5, printable))}`] : [];
  return [
    ...about(
      tree.skipped.filter((path) => !nameOf(path).startsWith('.git') && !isSystemFile(path)),
      (list) => `links, submodules and files that steer other tools are not copied: ${list}.`,
    ),
    ...about(
      ignoredAmong(root, folder, paths),
      (list) =>
        `git ignores ${list}, so other clones go without until they sync. Commit with "git add --force" what they need.`,
    ),
    ...about(
      paths.filter((path) => copy.files.size > 0 && copy.absences.get(path) === 'never-committed'),
      (list) =>
        `no commit ever had ${list}. Unless that is meant, whoever synced the stack has to commit it with "git add --force".`,
    ),
    ...(paths.some(hasRole)
      ? []
      : [
          `${name} holds no fragment, rule, skill or workflow. If they are in a folder, give it as "path".`,
        ]),
  ];
}

function linesOf(
  name: string,
  former: string | undefined,
  commit: string,
  steps: Step[],
  { files }: LocalCopy,
): string[] {
  const [from, to] = [former?.slice(0, 8), commit.slice(0, 8)];
  const said = steps.filter(({ outcome }) => outcome !== '');
  return [
    `${name}: ${from === undefined || from === to ? `at ${to}` : `${from} to ${to}`}${said.length === 0 ? ', no file changed' : ''}`,
    ...said.map(
      ({ path, outcome, write }) =>
        `  ${printable(path)}: ${outcome}${write ? lineCounts(files.get(path), write) : ''}`,
    ),
  ];
}

function lineCounts(before: Buffer | undefined, after: Buffer): string {
  if (!before || after.includes(0)) return '';
  const [was, is] = [
    new Set(before.toString().split(/\r?\n/)),
    new Set(after.toString().split(/\r?\n/)),
  ];
  return ` (+${[...is].filter((line) => !was.has(line)).length} -${[...was].filter((line) => !is.has(line)).length} lines)`;
}
