/** Who owns a path, by `CODEOWNERS` and GitHub's rules. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  allowReading,
  contentAt,
  decodeText,
  exists,
  tryGit,
  type Workspace,
} from '@ctxgraph/workspace';
import { ownerPattern } from './owner-patterns';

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
  const path = PLACES.find((place) => exists(join(top, place)));
  if (path === undefined) return undefined;
  // It may stand above the workspace.
  allowReading(join(top, path));
  const content = contentAt(join(top, path), 'EISDIR');
  if (!content) return undefined;
  // The last rule that matches wins, also if it names nobody.
  const rules = decodeText(content)
    .split(/\r\n?|\n/)
    .flatMap(ruleOf)
    .reverse();
  return {
    path,
    of: (file) => rules.find(({ matches }) => matches(prefix + file))?.owners ?? [],
  };
}

function ruleOf(line: string): { matches: (path: string) => boolean; owners: string[] }[] {
  const [glob, ...owners] = line.replace(/(^|\s)#.*/, '').match(/(?:\\ |\S)+/g) ?? [];
  // GitHub skips a line with what only `.gitignore` knows, or with a malformed owner.
  if (
    glob === undefined ||
    /^!|(?<!\\)\[/.test(glob) ||
    owners.some((owner) => !owner.includes('@'))
  )
    return [];
  return [{ matches: ownerPattern(glob), owners }];
}
