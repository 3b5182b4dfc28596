/** Whether a server would see what the hook's own process sees. */

import { existsSync, realpathSync } from 'node:fs';
import { delimiter, isAbsolute, resolve } from 'node:path';
import { findRoot } from '@ctxgraph/workspace';
import { identityOf, THIS_BUILD, type Request } from './protocol';

/** What git, Nx, Node and the personal rules go by. */
const BEARS_ON_ANSWER = /^(GIT_|NX_|(HOME|XDG_CONFIG_HOME|NODE_OPTIONS|NODE_PATH)$)/;
/** Editors and agents set these for some of their processes, and no read of a repository uses them. */
const ONLY_FOR_WRITING =
  /^GIT_(EDITOR|SEQUENCE_EDITOR|PAGER|ASKPASS|TERMINAL_PROMPT|SSH|SSL_|AUTHOR_|COMMITTER_)/;

/** @returns why the server of this workspace must not answer, if there is a reason. */
export function differenceFrom(
  root: string,
  { build, call, folder, env }: Request,
): string | undefined {
  if (build !== THIS_BUILD) return 'The server is of another build.';
  if (identityOf(call.cwd) !== folder || findRoot(call.cwd) !== root)
    return 'The server has another workspace.';
  const variable = Object.keys({ ...env, ...process.env }).find(
    (name) =>
      BEARS_ON_ANSWER.test(name) && !ONLY_FOR_WRITING.test(name) && env[name] !== process.env[name],
  );
  if (variable !== undefined) return `The server has another ${variable}.`;
  if (gitOn(root, env.PATH) !== gitOn(root, process.env.PATH)) return 'The server has another git.';
  const { transcript_path: transcript } = call.event;
  if (typeof transcript === 'string' && transcript !== '' && !isAbsolute(transcript))
    return "The transcript's path starts from the hook's own folder.";
  return undefined;
}

/** Package managers add to the `PATH`, so only the program that it leads to is compared. */
function gitOn(root: string, path = ''): string | undefined {
  const git = path
    .split(delimiter)
    .map((folder) => resolve(root, folder, 'git'))
    .find(existsSync);
  return git && realpathSync(git);
}
