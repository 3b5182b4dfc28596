/** Which files a `promote` means, and for which stack. It looks only at the workspace. */

import { resolve } from 'node:path';
import { placeOf } from '@ctxgraph/ask';
import {
  didYouMean,
  InputError,
  isDocument,
  isInside,
  joinPath,
  leavesWorkspace,
  nameOf,
  pathWithin,
  printable,
  realPathOf,
  STACKS_FOLDER,
  toWorkspacePath,
  type StackSource,
  type Workspace,
} from '@ctxgraph/workspace';
import { hasRole, isCopied, isStray } from './file-kinds';
import { editedIn, readCopy, readLock, stackFolder, type LocalCopy } from './local-copy';

export interface Offer {
  source: StackSource;
  /** From the workspace root. */
  file: string;
  /** Within the stack. */
  path: string;
  /** `false` for a file that came with its folder. */
  isNamed: boolean;
}

/** A named file that cannot be offered is an error, and one in a named folder a warning. */
export function offersFor(
  workspace: Workspace,
  cwd: string,
  given: string,
  to: string | undefined,
  warnings: string[],
): Offer[] {
  const { root, files, config } = workspace;
  // A skill is edited through its link, which git may hold as a text file.
  const real = toWorkspacePath(root, realPathOf(resolve(cwd, given)));
  const place = isInside(STACKS_FOLDER, real) ? real : placeOf(workspace, cwd, given);
  if (leavesWorkspace(place))
    throw new InputError(`${place} is outside the workspace, so it is never promoted.`);
  const owner = config.stacks.find(({ name }) => isInside(stackFolder(name), `${place}/`));
  const source = stackFor(config.stacks, place, owner, to);
  const folder = stackFolder(source.name);
  const copy = owner && readCopy(root, owner.name, readLock(root).stacks[owner.name]);
  const inPlace = (paths: Iterable<string>): string[] =>
    [...paths].map((path) => joinPath(folder, path)).filter((file) => isInside(place, file));

  const isFolder = files.hasFolder(place) || inPlace(copy?.taken.keys() ?? []).length > 0;
  if (isFolder && copy?.files.size === 0)
    throw new InputError(`${folder} is gone. Run "ctx stack sync" to get it back.`);
  const below = (): string[] =>
    copy ? inPlace(editedIn(copy)) : files.below(place).filter((file) => !isStray(file));
  const offers = (isFolder ? below() : [place]).flatMap((file) => {
    const path = owner ? pathWithin(folder, file) : pathInStack(file);
    const objection = objectionTo(workspace, file, path, copy);
    if (objection === undefined) return { source, file, path, isNamed: !isFolder };
    if (!isFolder) throw new InputError(objection);
    warnings.push(objection);
    return [];
  });
  for (const file of inPlace(copy?.absences.keys() ?? []))
    warnings.push(
      `${printable(file)} is missing, but git shows no deletion of it, so none is offered.`,
    );
  if (offers.length === 0)
    throw new InputError([`Nothing in ${place} is edited.`, ...warnings].join('\n'));
  return offers;
}

function stackFor(
  stacks: StackSource[],
  place: string,
  owner: StackSource | undefined,
  to: string | undefined,
): StackSource {
  const named = stacks.find(({ name }) => name === to);
  if (to !== undefined && !named) {
    const names = stacks.map(({ name }) => name);
    throw new InputError(`There is no stack "${to}".${didYouMean(to, names)}`);
  }
  if (owner && named && owner !== named)
    throw new InputError(
      `${place} belongs to ${owner.name}. Copy it to promote it to ${named.name}.`,
    );
  const source = owner ?? named;
  if (!source)
    throw new InputError(`${place} belongs to no stack. To add it to one, give --to <stack>.`);
  return source;
}

function pathInStack(file: string): string {
  return /(?:^|\/)((?:skills|rules|workflows|agents-md)\/.+)/.exec(file)?.[1] ?? nameOf(file);
}

/** @param copy the stack that the file lies in, if any. */
function objectionTo(
  { files }: Workspace,
  file: string,
  path: string,
  copy: LocalCopy | undefined,
): string | undefined {
  const shown = printable(file);
  if (copy?.leftOut.has(path))
    return `Your sparse checkout leaves out ${shown}. Check it out to promote it.`;
  const isTaken = copy?.taken.has(path) === true;
  const isDeleted = isTaken && !copy.files.has(path) && copy.absences.get(path) !== 'ignored';
  // Only what git sees: no secret, and nothing that one person keeps for themselves.
  if (!files.isRegular(file) && !isDeleted)
    return `${shown} is missing, a link, ignored by git or may hold secrets, so it is never promoted.`;
  if (!isTaken && isStray(path))
    return `${shown} is a file of the system or an editor, so it is never promoted.`;
  if (!isCopied(path)) return `No sync would copy ${shown}, so it is never promoted.`;
  if (copy) return undefined;
  if (isDocument(file))
    return `${shown} is a generated document. Put the rule into a *.agents.md fragment, and promote that.`;
  return hasRole(path)
    ? undefined
    : `No workspace would read ${shown}. Name it *.agents.md, or put it in a folder called rules, skills or workflows.`;
}
