/** Aliases as bundlers and test runners write them. */

import { asStrings, joinPath } from '@ctxgraph/workspace';
import { escapeRegExp } from './matching';
import type { Settings } from './settings';
import { absolute, isPlain, memberOf, ROOT } from './values';

export interface AliasRule {
  /** A regular expression. */
  find: string;
  /** What replaces the match, with `$1` for a group: an absolute path, a relative one, or a specifier. */
  to: string[];
}

/** `{ name: target }` or `[{ find, replacement }]`, as in Vite, webpack and Babel. */
export function aliasRules(settings: Settings, key: string, folder: string): AliasRule[] {
  return (settings.list(key) ?? []).filter(isPlain).flatMap((item) => {
    const pairs = 'find' in item ? [[item.find, item.replacement]] : Object.entries(item);
    return pairs.flatMap(([find, target]): AliasRule[] => {
      const to = asStrings(memberOf(target, 'pathname') ?? target).map((path) =>
        // Vite takes `/src` from its root. A relative target is meant from the config.
        path.startsWith(ROOT) || !/^[./]/.test(path)
          ? path
          : absolute(joinPath(folder, `./${path}`)) + (path.endsWith('/') ? '/' : ''),
      );
      const source =
        find instanceof RegExp
          ? find.source
          : typeof find === 'string'
            ? patternFor(find)
            : undefined;
      return source === undefined || to.length === 0 ? [] : [{ find: source, to }];
    });
  });
}

function patternFor(name: string): string {
  if (name.startsWith('^')) return name;
  const literal = escapeRegExp(name.replace(/\$$/, '')).replaceAll('.', '\\.');
  if (name.length > 1 && name.endsWith('$')) return `^${literal}$`;
  return name.endsWith('/') ? `^${literal}` : `^${name === '$' ? '\\$' : literal}(?=/|$)`;
}

/** Folders in which a bare specifier is looked up, as in `node_modules`. */
export function searchRules(folders: string[]): AliasRule[] {
  const own = folders.filter((folder) => !folder.includes('node_modules'));
  return own.length === 0
    ? []
    : [{ find: '^(?=\\w)', to: own.map((folder) => `${absolute(folder)}/`) }];
}
