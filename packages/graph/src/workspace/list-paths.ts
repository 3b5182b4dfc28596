/** The paths of a workspace: what git tracks, plus what it does not ignore. */

import { execFile } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { hasCode, InputError, messageOf } from '../errors';
import { joinPath } from '../paths';
import { gitignoreMatcher } from './gitignore';
import { readText } from './text';

/** Installed packages and tool state, which are no part of a workspace even when committed. */
const TOOL_STATE = /(^|\/)(node_modules|\.git|\.ctx|\.nx|\.turbo|\.yarn)\/|(^|\/)\.pnp\.[^/]*$/;

export async function listPaths(root: string): Promise<string[]> {
  const fromGit = await askGit(root);
  // Git lists nothing in a folder that an enclosing repository ignores.
  const paths = fromGit.length > 0 ? fromGit : walk(root);
  // Slices of git's output are several times slower to compare than strings of their own.
  const own = structuredClone(paths.filter((path) => !TOOL_STATE.test(path))).sort();
  return own.filter((path, index) => path !== own[index - 1]);
}

async function askGit(root: string): Promise<string[]> {
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  try {
    const { stdout } = await promisify(execFile)('git', [...args, '--exclude=node_modules/'], {
      cwd: root,
      env: { ...process.env, LC_ALL: 'C' },
      maxBuffer: Infinity,
    });
    const paths = stdout.split('\0').filter(Boolean);
    // Git lists a submodule as one entry.
    const modules = existsSync(join(root, '.gitmodules'))
      ? [...readText(join(root, '.gitmodules')).matchAll(/^\s*path\s*=\s*"?(.+?)"?\s*$/gm)]
      : [];
    const folders = modules
      .map(([, folder = '']) => folder)
      .filter((folder) => paths.includes(folder) && existsSync(join(root, folder, '.git')));
    const inside = await Promise.all(
      folders.map(async (folder) =>
        (await askGit(join(root, folder))).map((path) => `${folder}/${path}`),
      ),
    );
    return paths.concat(...inside);
  } catch (error) {
    if (hasCode(error, 'ENOENT') || messageOf(error).includes('not a git repository')) return [];
    throw new InputError(`git could not list the files in ${root}.\n${messageOf(error).trim()}`);
  }
}

function walk(root: string): string[] {
  const isIgnored = gitignoreMatcher((path) =>
    existsSync(join(root, path)) ? readText(join(root, path)) : undefined,
  );
  const visit = (folder: string): string[] =>
    readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
      const path = joinPath(folder, entry.name);
      if (!entry.isDirectory()) return isIgnored(path) ? [] : [path];
      return TOOL_STATE.test(`${path}/`) || isIgnored(`${path}/`) ? [] : visit(path);
    });
  return visit('.');
}
