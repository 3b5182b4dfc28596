import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from './errors';
import { FolderWatch } from './folder-watch';
import { fields, gitWith } from './git';
import { isToolState } from './list-paths';
import { joinPath } from './paths';

/**
 * Watches every folder in which git could list a file, even one that holds none yet.
 * @param hasListedFiles true also of an ignored folder in which git tracks something.
 * @throws if that cannot be done.
 */
export function watchFolders(
  root: string,
  hasListedFiles: (folder: string) => boolean,
): FolderWatch {
  const watch = new FolderWatch(root);
  const unknown: string[] = [];
  const visit = (folder: string): void => {
    // Watched before it is read, so that a subfolder is either found or reported.
    watch.add(folder);
    for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
      const path = joinPath(folder, entry.name);
      if (entry.name === '.git' && folder !== '.') throw new Error(`${folder} is a repository.`);
      if (!entry.isDirectory() || isToolState(`${path}/`)) continue;
      if (hasListedFiles(path)) visit(path);
      else unknown.push(path);
    }
  };
  try {
    visit('.');
    while (unknown.length > 0) notIgnored(root, unknown.splice(0)).forEach(visit);
    return watch;
  } catch (error) {
    watch.close();
    throw error;
  }
}

function notIgnored(root: string, folders: string[]): string[] {
  // With `./`, git takes no name for the magic of a pathspec.
  const input = folders.map((folder) => `./${folder}\0`).join('');
  try {
    const output = gitWith(root, ['check-ignore', '--no-index', '--stdin', '-z'], { input });
    const ignored = new Set(fields(output));
    return folders.filter((folder) => !ignored.has(`./${folder}`));
  } catch (error) {
    // Git fails if none is ignored. After any other failure, watching them all is still safe.
    if (error instanceof InputError) return folders;
    throw error;
  }
}
