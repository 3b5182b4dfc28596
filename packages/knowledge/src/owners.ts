/** Who owns a path, by `CODEOWNERS` and GitHub's rules. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { escapeRegExp } from '@ctxgraph/graph';
import { readText, tryGit, type Workspace } from '@ctxgraph/workspace';

/** GitHub takes the first that exists. */
const PLACES = ['.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS'];

export interface Owners {
  /** From the top of the repository. */
  path: string;
  of: (path: string) => string[];
}

export function readOwners({ root }: Workspace): Owners | undefined {
  const prefix = existsSync(join(root, '.git'))
    ? ''
    : (tryGit(root, 'rev-parse', '--show-prefix') ?? '');
  const top = join(root, prefix.replace(/[^/]+/g, '..'));
  const path = PLACES.find((place) => existsSync(join(top, place)));
  if (path === undefined) return undefined;
  // The last rule that matches wins, also if it names nobody.
  const rules = readText(join(top, path))
    .split(/\r\n?|\n/)
    .flatMap(ruleOf)
    .reverse();
  return {
    path,
    of: (file) => rules.find(({ pattern }) => pattern.test(prefix + file))?.owners ?? [],
  };
}

function ruleOf(line: string): { pattern: RegExp; owners: string[] }[] {
  const [glob, ...owners] = line.replace(/(^|\s)#.*/, '').match(/(?:\\ |\S)+/g) ?? [];
  // GitHub skips a line with what only `.gitignore` knows, or with a malformed owner.
  if (
    glob === undefined ||
    /^!|(?<!\\)\[/.test(glob) ||
    owners.some((owner) => !owner.includes('@'))
  )
    return [];
  const isAnchored = glob.slice(0, -1).includes('/');
  const body = glob
    .replace(/^\/|\/$/g, '')
    .replace(/\\(.)|\*\*\/|\/\*\*$|\*+|\?|[^\w/]/g, (token, escaped?: string) => {
      if (token === '**/') return '(?:.*/)?';
      if (token === '/**') return '/.+';
      return token.startsWith('*')
        ? '[^/]*'
        : token === '?'
          ? '[^/]'
          : escapeRegExp(escaped ?? token);
    });
  // A folder takes all below it, but `docs/*` only the files directly there.
  const end = glob.endsWith('/') ? '/' : glob.endsWith('/*') ? '$' : '(?:/|$)';
  return [{ pattern: new RegExp(`${isAnchored ? '^' : '(?:^|/)'}${body}${end}`), owners }];
}
