/** Offers local edits to the stacks that own them, each as a branch and a pull request. */

import { hash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { placeOf } from '@ctxgraph/ask';
import { capped, code } from '@ctxgraph/documents';
import {
  at,
  contentAt,
  didYouMean,
  groupBy,
  InputError,
  isDocument,
  isInside,
  joinPath,
  leavesWorkspace,
  nameOf,
  pathWithin,
  STACKS_FOLDER,
  type StackSource,
  type Workspace,
} from '@ctxgraph/workspace';
import { commitOf, propose, type FileContent, type Proposal } from '../pull-request';
import {
  editedIn,
  hasRole,
  isConflicted,
  isVersion,
  localFiles,
  readLock,
  stackFolder,
  withLineEnds,
} from './local-copy';
import { mergeText } from './merge';
import { promoterOf, PROMOTIONS } from './status';
import { Upstream } from './upstream';
interface Offer {
  source: StackSource;
  /** From the workspace root. */
  file: string;
  /** Within the stack. */
  path: string;
}

/** @param to the stack for files that lie in none. */
export function promote(
  workspace: Workspace,
  cwd: string,
  given: string[],
  to: string | undefined,
): string[] {
  const { root } = workspace;
  const lock = readLock(root);
  const offers = given.flatMap((name) => offersFor(workspace, placeOf(workspace, cwd, name), to));
  // All are prepared before any is pushed.
  const proposals = [...groupBy(offers, ({ source }) => source)].map(([source, own]): Proposal => {
    const upstream = new Upstream(root, source);
    upstream.fetch();
    const base = upstream.branch();
    const parent = String(upstream.commitAt(`refs/heads/${base}`));
    const { files } = upstream.filesAt(parent);
    const taken = new Map(Object.entries(lock.stacks[source.name]?.files ?? {}));
    const changes = own.map(({ file, path }): FileContent => {
      const ours = contentAt(join(root, file));
      const [last, theirs] = [
        isInside(STACKS_FOLDER, file) ? taken.get(path) : undefined,
        files.get(path)?.id,
      ];
      if (isConflicted(ours)) throw new InputError(`${file} has a conflict. Resolve it first.`);
      if (isVersion(ours, last) || isVersion(ours, theirs))
        throw new InputError(`${file} has no edit that ${source.name} lacks.`);
      const current = theirs === undefined ? undefined : upstream.content(theirs, root);
      // What upstream changed meanwhile must not be undone.
      const merged =
        last === theirs || !ours || !current
          ? undefined
          : mergeText(ours, last === undefined ? undefined : upstream.content(last, root), current);
      if (last !== theirs && merged?.isConflict !== false)
        throw new InputError(
          `${source.name} has changed ${path} too. Run "ctx stack sync", settle the two, and try again.`,
        );
      const content = merged?.content ?? ours;
      return {
        path: joinPath(source.path, path),
        content: content && (current?.includes('\r\n') ? content : withLineEnds(content, '\n')),
        isExecutable: ours !== undefined && (statSync(join(root, file)).mode & 0o100) !== 0,
      };
    });

    const paths = own.map(({ path }) => path).sort();
    const message = {
      title: `Improve ${capped(paths, 3)}`,
      body: `Promoted from a workspace that uses this stack.\n\n${paths.map((path) => `- ${code(path)}`).join('\n')}`,
    };
    const slug = `${at(paths, 0)
      .replace(/\.[^/]*$/, '')
      .replace(/\W+/g, '-')}-${hash('sha1', paths.join()).slice(0, 4)}`;
    const commit = commitOf(upstream.folder, parent, changes, message, root);
    return {
      ...message,
      cwd: upstream.folder,
      remote: 'origin',
      commit,
      base,
      branch: `${PROMOTIONS}${slug}-${promoterOf(root)}`,
    };
  });
  const copies = offers
    .filter(({ file }) => !isInside(STACKS_FOLDER, file))
    .map(({ file }) => file);
  return [
    ...proposals.flatMap(propose),
    ...(copies.length > 0
      ? [`Once it is merged and synced, delete ${capped(copies, 3)} here.`]
      : []),
  ];
}

function offersFor(workspace: Workspace, place: string, to: string | undefined): Offer[] {
  const { root, files, config } = workspace;
  if (leavesWorkspace(place))
    throw new InputError(`${place} is outside the workspace, so it is never promoted.`);
  const owner = config.stacks.find(({ name }) => isInside(stackFolder(name), `${place}/`));
  const named = config.stacks.find(({ name }) => name === to);
  if (to !== undefined && !named)
    throw new InputError(
      `There is no stack "${to}".${didYouMean(
        to,
        config.stacks.map(({ name }) => name),
      )}`,
    );
  if (owner && named && owner !== named)
    throw new InputError(
      `${place} belongs to ${owner.name}. Copy it to promote it to ${named.name}.`,
    );
  const source = owner ?? named;
  if (!source)
    throw new InputError(`${place} belongs to no stack. To add it to one, give --to <stack>.`);

  const folder = stackFolder(source.name);
  const taken = readLock(root).stacks[source.name]?.files ?? {};
  const isFolder = files.hasFolder(place);
  const paths = !isFolder
    ? [place]
    : owner
      ? editedIn(localFiles(root, source.name), taken)
          .map((path) => joinPath(folder, path))
          .filter((path) => isInside(place, path))
      : files.below(place);
  if (paths.length === 0) throw new InputError(`Nothing in ${place} is edited.`);
  return paths.map((file) => {
    // Only what git sees: no secret, and nothing that one person keeps for themselves.
    const isDeleted =
      owner !== undefined && pathWithin(folder, file) in taken && !existsSync(join(root, file));
    if (!files.isRegular(file) && !isDeleted)
      throw new InputError(
        `${file} is missing, a link, ignored by git or may hold secrets, so it is never promoted.`,
      );
    if (owner) return { source, file, path: pathWithin(folder, file) };
    if (isDocument(file))
      throw new InputError(
        `${file} is a generated document. Put the rule into a *.agents.md fragment, and promote that.`,
      );
    const path =
      /(?:^|\/)((?:skills|rules|workflows|agents-md)\/.+)/.exec(file)?.[1] ?? nameOf(file);
    if (!hasRole(path))
      throw new InputError(
        `No workspace would read ${file}. Name it *.agents.md, or put it in a folder called rules, skills or workflows.`,
      );
    return { source, file, path };
  });
}
