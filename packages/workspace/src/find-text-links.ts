/** Finds the links that git has checked out as text files. */

import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fields, tryGit } from './git';
import { setTextLinks } from './links';

/** The arguments of `git ls-files` whose entries are a tag, a mode, an id, a stage and a path. */
export const WITH_MODES = ['--cached', '-t', '--stage'];
const LINK_MODE = '120000';

export function pathOfEntry(entry: string): string {
  return entry.slice(entry.indexOf('\t') + 1);
}

/**
 * Makes the functions of `links.ts` follow the text links of a checkout.
 * @param listed its entries, if git has been asked for them already.
 */
export function findTextLinks(root: string, listed?: string[]): void {
  const entries = listed ?? fields(tryGit(root, 'ls-files', '-z', ...WITH_MODES) ?? '');
  const plain = entries
    .filter((entry) => entry.startsWith(LINK_MODE, 2))
    .map((entry) => join(root, pathOfEntry(entry)))
    .filter((path) => existsSync(path) && lstatSync(path).isFile());
  // Where git does make links, a plain file in the place of one is the user's own edit.
  const areLinks =
    plain.length > 0 && tryGit(root, 'config', '--type=bool', 'core.symlinks') === 'false';
  setTextLinks(root, areLinks ? plain.map((path) => [path, targetIn(path)]) : []);
}

/** Only the first line counts, since an editor may have ended it, or someone written below it. */
function targetIn(absolute: string): string {
  return readFileSync(absolute, 'utf8').replace(/[\r\n\0][^]*/, '');
}
