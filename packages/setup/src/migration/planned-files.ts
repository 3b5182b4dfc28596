import { join } from 'node:path';
import { Files, folderOf, isSecret, nameOf, type Workspace } from '@ctxgraph/workspace';
import { ignoredByGit } from '../git-ignores';

/** The workspace as it would be read with some new files in it, which need not be written for that. */
export function withFiles(workspace: Workspace, texts: Map<string, string>): Workspace {
  const { root, files } = workspace;
  // Git lists nothing in a folder that an enclosing repository ignores, and is then not asked.
  const goesByGit = ignoredByGit(root, ['.']).length === 0;
  const isListed = (path: string): boolean =>
    !isSecret(path) &&
    !files.isIgnored(path) &&
    !(goesByGit && ignoredByGit(join(root, folderOf(path)), [nameOf(path)]).length > 0);
  const added = [...texts].filter(([path]) => !files.has(path) && isListed(path));
  return { ...workspace, files: new PlannedFiles(files, new Map(added)) };
}

class PlannedFiles extends Files {
  constructor(
    present: Files,
    private readonly texts: Map<string, string>,
  ) {
    super(present.root, present.paths);
    Object.assign(this.absent, present.absent);
    this.paths.push(...texts.keys());
    this.paths.sort();
  }

  override real(path: string): string | undefined {
    return this.texts.has(path) ? path : super.real(path);
  }

  override isRegular(path: string): boolean {
    return this.texts.has(path) || super.isRegular(path);
  }

  override read(path: string): string {
    return this.texts.get(path) ?? super.read(path);
  }

  override skim(path: string): string {
    return this.texts.get(path) ?? super.skim(path);
  }
}
