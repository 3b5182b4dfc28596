/** Offers local edits to the stacks that own them, each as a branch and a pull request. */

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { capped, code } from '@ctxgraph/documents';
import { isVersion, withLineEnds } from '@ctxgraph/knowledge';
import {
  contentAt,
  groupBy,
  InputError,
  isInside,
  joinPath,
  type Workspace,
} from '@ctxgraph/workspace';
import { prepareProposal, type Proposal } from '../prepare-proposal';
import { propose } from '../pull-request';
import { requireTrust } from '../repository';
import { authorIn, type FileContent } from '../sealed-commit';
import { attempt } from './attempt';
import { hasFileModes, trackedFiles } from './checkout';
import { isConflicted, readLock, stackFolder } from './local-copy';
import { mergeText, withLineEndsOf } from './merge-text';
import { offersFor, type Offer } from './offers';
import { pendingSyncs } from './pending';
import { branchFor } from './promotions';
import { Upstream, type UpstreamFile, type UpstreamTree } from './upstream';

export interface Promoted {
  lines: string[];
  warnings: string[];
  /** Stacks that could not be reached or pushed to, each with the cause. */
  failures: string[];
}

/** `cmd.exe` misreads these with other line ends than CRLF. */
const BATCH_FILE = /\.(bat|cmd)$/i;

/** @param to the stack for files that lie in none. */
export function promote(
  workspace: Workspace,
  cwd: string,
  given: string[],
  to: string | undefined,
): Promoted {
  requireTrust('"ctx stack promote"');
  const { root } = workspace;
  if (pendingSyncs(root).length > 0)
    throw new InputError('A sync is not finished. Run "ctx stack sync", and try again.');
  const lock = readLock(root);
  const promoted: Promoted = { lines: [], warnings: [], failures: [] };
  const offers = distinct(
    given.flatMap((name) => offersFor(workspace, cwd, name, to, promoted.warnings)),
  );

  // All are prepared before any is pushed, so that bad input pushes nothing.
  const prepared = [...groupBy(offers, ({ source }) => source)].flatMap(([source, own]) => {
    const subject = `The offer to ${source.name}`;
    const upstream = new Upstream(root, source, lock.stacks[source.name]);
    const isReached = attempt(subject, promoted.failures, () => {
      upstream.fetch();
    });
    return isReached ? { subject, own, proposal: proposalFor(upstream, own) } : [];
  });
  const copies = prepared
    .filter(({ subject, proposal }) =>
      attempt(subject, promoted.failures, () => promoted.lines.push(...propose(proposal))),
    )
    .flatMap(({ own }) => own.filter((offer) => !isInStack(offer)).map(({ file }) => file));
  if (copies.length > 0)
    promoted.lines.push(`Once it is merged and synced, delete ${capped(copies, 3)} here.`);
  return promoted;
}

function isInStack({ source, file }: Offer): boolean {
  return isInside(stackFolder(source.name), file);
}

function distinct(offers: Offer[]): Offer[] {
  const byPlace = new Map<string, Offer>();
  for (const offer of offers) {
    const place = joinPath(offer.source.name, offer.path);
    const other = byPlace.get(place)?.file ?? offer.file;
    if (other !== offer.file)
      throw new InputError(`${other} and ${offer.file} would both be ${place}. Rename one.`);
    byPlace.set(place, offer);
  }
  return [...byPlace.values()];
}

function proposalFor(upstream: Upstream, offers: Offer[]): Proposal {
  const { root, source, repository } = upstream;
  const base = upstream.branch();
  const parent = String(upstream.commitAt(`refs/heads/${base}`));
  const [tree, pinnedFiles] = [upstream.stackAt(parent), upstream.pinnedFiles()];
  const changes = offers.flatMap(
    (offer) =>
      changeFor(upstream, offer, tree.files.get(offer.path), pinnedFiles.get(offer.path)) ?? [],
  );
  if (changes.length === 0) throw new InputError(`There is no edit that ${source.name} lacks.`);
  checkRoom(source.name, tree, changes);

  const paths = changes.map(({ path }) => path).sort();
  const files = changes.map((change) => ({ ...change, path: joinPath(source.path, change.path) }));
  return prepareProposal({
    repository,
    remote: 'origin',
    branch: branchFor(upstream, paths),
    base,
    parent,
    files,
    title: `Improve ${capped(paths, 3)}`,
    body: `Promoted from a workspace that uses this stack.\n\n${paths.map((path) => `- ${code(path)}`).join('\n')}`,
    author: authorIn(root),
    couldBeOurs: (change) => files.some(({ path }) => path === change.path),
  });
}

/**
 * @param now upstream's file.
 * @param then the same at the pinned commit.
 * @returns the change, by path within the stack; `undefined` if upstream has it already.
 */
function changeFor(
  { root, source, pinned, content }: Upstream,
  offer: Offer,
  now: UpstreamFile | undefined,
  then: UpstreamFile | undefined,
): FileContent | undefined {
  const { file, path } = offer;
  const ours = contentAt(join(root, file), 'EISDIR');
  const last = isInStack(offer) ? pinned?.files[path] : undefined;
  if (isVersion(ours, last, content) || isVersion(ours, now?.id, content)) {
    if (offer.isNamed) throw new InputError(`${file} has no edit that ${source.name} lacks.`);
    return undefined;
  }
  const tracked = trackedFiles(root, file).get(file);
  if (tracked?.isUnmerged || (isInStack(offer) && isConflicted(ours, pinned?.quoted)))
    throw new InputError(`${file} has a conflict. Resolve it first.`);

  const current = now && content(now.id);
  // What upstream changed meanwhile must not be undone.
  const merged =
    last === now?.id || !ours || !current
      ? undefined
      : mergeText(ours, last === undefined ? undefined : content(last), current);
  if (last !== now?.id && merged?.isConflict !== false)
    throw new InputError(
      `${source.name} has changed ${path} too. Run "ctx stack sync", settle the two, and try again.`,
    );
  const text = merged?.content ?? ours;
  if (!text) return { path, content: undefined };

  const isExecutableHere = hasFileModes(root)
    ? (statSync(join(root, file)).mode & 0o100) !== 0
    : (tracked?.isExecutable ?? (!now && text.toString('latin1', 0, 2) === '#!'));
  return {
    path,
    content: current
      ? withLineEndsOf(current, text)
      : withLineEnds(text, BATCH_FILE.test(path) && text.includes('\r\n') ? '\r\n' : '\n'),
    // A missing bit proves nothing: any checkout on the way here may have lost it.
    isExecutable: now?.isExecutable === true || (isExecutableHere && !then?.isExecutable),
  };
}

/** Git would silently drop what stands where an offered file goes. */
function checkRoom(stack: string, { files, skipped }: UpstreamTree, changes: FileContent[]): void {
  const changed = new Set(changes.map(({ path }) => path));
  const staying = [...[...files.keys()].filter((path) => !changed.has(path)), ...skipped];
  for (const { path } of changes.filter(({ content }) => content)) {
    const other = staying.find(
      (each) => each === path || isInside(each, path) || isInside(path, each),
    );
    if (other !== undefined)
      throw new InputError(`${path} would replace ${other} of ${stack}. Give it another name.`);
  }
}
