/** Who owns a path, by `CODEOWNERS` and the rules of GitHub or GitLab. */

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
import { githubOwners, gitlabOwners, hasSections } from './owner-rules';

/** The first that exists counts. Both hosts look in the root and in `docs/`, and in their own folder. */
const PLACES = ['.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS', '.gitlab/CODEOWNERS'];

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
  const lines = decodeText(content)
    .split(/\r\n?|\n/)
    .map((line) => line.trim());
  const ownersOf = (isForGitlab(top, path, lines) ? gitlabOwners : githubOwners)(lines);
  return { path, of: (file) => ownersOf(prefix + file) };
}

/** Told from the files alone, since a remote differs from clone to clone. */
function isForGitlab(top: string, path: string, lines: string[]): boolean {
  if (path.startsWith('.')) return path.startsWith('.gitlab/');
  const has = (name: string): boolean => existsSync(join(top, name));
  return hasSections(lines) || (has('.gitlab-ci.yml') && !has('.github'));
}
