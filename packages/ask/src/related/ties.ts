/** What ties another file to a changed one, and the words for it. */

import { capped } from '@ctxgraph/documents';
import { nameOf, stemOf } from '@ctxgraph/workspace';
import type { CoChange } from '../history/co-changes';
import type { Similar } from './similarity';

export interface Ties {
  /** What it imports that is gone or has changed: names, or none for the whole file. */
  broken?: string[];
  /** Set where the names are not exported, and nothing shows that they ever were. */
  mayBeOldFault?: boolean;
  link?: {
    /** It uses the changed file, passes that on, or is imported by it. */
    kind: 'user' | 'barrel' | 'import';
    names: string[];
    /** How many source files use the one that is imported. */
    users: number;
  };
  isBeside?: boolean;
  /** A name that many files have is told apart by its folder's, which may be all that is alike. */
  name?: Similar & { isOfFolder: boolean };
  sameUses?: Similar;
  history?: CoChange & { commits: number };
}

/** Less alike than this is not worth saying while there is another reason. */
const ALIKE = 0.3;
const SHOWN = { reasons: 2, names: 2 };

/** @param changed the file that it is tied to, where several have changed. */
export function reasonFor(ties: Ties, changed: string | undefined): string {
  const { broken, link, isBeside, name, sameUses, history } = ties;
  const it = changed === undefined ? 'it' : nameOf(changed);
  const together =
    history &&
    `changed with ${it} in ${history.together} of ${history.commits} commit${history.commits === 1 ? '' : 's'}`;
  const parallel = sameUses && `like ${it}, uses ${symbolOf(sameUses.trait)}`;
  const named =
    name && (name.isOfFolder ? `in a folder named like that of ${it}` : `named like ${it}`);
  const strong = [
    broken ? brokenText(broken, it, ties.mayBeOldFault) : link && linkText(link, it),
    history && history.together > 1 && together,
    name && !name.isOfFolder && name.share >= ALIKE && named,
    sameUses && sameUses.share >= ALIKE && parallel,
  ].filter(Boolean);
  const weak = [isBeside && `beside ${it}`, together, parallel, named].filter(Boolean);
  const said = strong.length > 0 ? strong.slice(0, SHOWN.reasons) : weak.slice(0, SHOWN.reasons);
  return said.join('; ');
}

function brokenText(names: string[], it: string, mayBeOldFault = false): string {
  if (names.length === 0) return `still imports ${it}`;
  const cause = mayBeOldFault ? `${it} does not export` : `the edit to ${it} breaks`;
  return `imports ${capped(names, SHOWN.names)}, which ${cause}`;
}

function linkText({ kind, names }: NonNullable<Ties['link']>, it: string): string {
  const named = capped(
    [...new Set(names)].filter((name) => name !== 'default' && name !== '*'),
    SHOWN.names,
  );
  if (kind === 'import') return named ? `${it} uses ${named} from there` : `${it} uses that`;
  if (kind === 'barrel') return `re-exports ${it}`;
  return named ? `uses ${named}${it === 'it' ? '' : ` from ${it}`}` : `uses ${it}`;
}

/** @param declaration as `path#symbol`. */
function symbolOf(declaration: string): string {
  const split = declaration.lastIndexOf('#');
  const symbol = declaration.slice(split + 1);
  return symbol === 'default' || symbol === '*' ? stemOf(declaration.slice(0, split)) : symbol;
}
