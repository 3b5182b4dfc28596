/** A workspace's instruction files, as the agents find and read them. */

import { join } from 'node:path';
import { estimateTokens } from '@ctxgraph/ask';
import { isFixture } from '@ctxgraph/graph';
import { atImportsIn } from '@ctxgraph/knowledge';
import {
  folderOf,
  foldersUp,
  isInside,
  isSecret,
  joinPath,
  leavesWorkspace,
  memo,
  nameOf,
  readText,
  realPathOf,
  STACKS_FOLDER,
  statAt,
  toWorkspacePath,
  type Workspace,
} from '@ctxgraph/workspace';
import { HOOK_CALL } from './start';

export interface LoadedFile {
  path: string;
  bytes: number;
  lines: number;
  tokens: number;
  /** Whether the agent cuts it, or it is longer than the agent advises. */
  overLimit: boolean;
  importedBy?: string;
  /** What the agent gets to see of it. */
  text: string;
}

export interface Loading {
  limit: { bytes?: number; linesPerFile?: number };
  /** In the order of loading. */
  files: LoadedFile[];
  /** Below the folder, and loaded once the agent reads a file there. */
  onDemand: string[];
  neverLoaded: { path: string; reason: string }[];
}

const IMPORT_HOPS = 4;
export class Instructions {
  /** The folders with a file called `AGENTS.md`. */
  readonly #folders: string[];

  readonly #reals = new Map<string, string | undefined>();
  readonly #loaded = new Map<string, LoadedFile>();
  readonly #imports = new Map<string, string[]>();

  /** @param isVisited whether the agent may go to a folder. What it would load in others is left out. */
  constructor(
    readonly workspace: Workspace,
    private readonly isVisited: (folder: string) => boolean = () => true,
  ) {
    this.#folders = workspace.files.paths
      .filter(
        (path) =>
          nameOf(path) === 'AGENTS.md' && !isFixture(path) && !isInside(STACKS_FOLDER, path),
      )
      .map(folderOf);
  }

  /** The files of these names down to a folder, with their `@imports`, and those below it on demand. */
  withImports(folder: string, names: string[], reason: string): Omit<Loading, 'limit'> {
    const seen = new Set<string | undefined>();
    const visit = (path: string, hops: number, importedBy?: string): LoadedFile[] => {
      const real = this.#real(path);
      if (real === undefined || seen.has(real)) return [];
      seen.add(real);
      const file = { ...this.load(path), importedBy };
      const imports =
        hops < IMPORT_HOPS ? memo(this.#imports, real, () => atImportsIn(file.text)) : [];
      return [
        file,
        ...imports.flatMap((target) => visit(joinPath(folderOf(path), target), hops + 1, path)),
      ];
    };
    const loadAll = (folders: string[]): LoadedFile[] =>
      folders.flatMap((step) => this.present(step, names)).flatMap((path) => visit(path, 0));

    const files = loadAll(downTo(folder));
    const nested = this.workspace.files
      .below(folder)
      .filter(
        (path) =>
          names.includes(nameOf(path)) && this.isVisited(folderOf(path)) && !isFixture(path),
      );
    const onDemand = loadAll(nested.map(folderOf)).map(({ path }) => path);
    const neverLoaded = this.around(folder)
      .filter((path) => !seen.has(this.#real(path)))
      .map((path) => ({ path, reason }));
    return { files, onDemand, neverLoaded };
  }

  /** The `AGENTS.md` files at, above and below a folder. */
  around(folder: string): string[] {
    const above = downTo(folder);
    return this.#folders
      .filter((other) => above.includes(other) || isInside(folder, other))
      .map((other) => joinPath(other, 'AGENTS.md'));
  }

  /** Whether a settings file runs our hook. */
  hasHook(path: string): boolean {
    return this.#real(path) !== undefined && HOOK_CALL.test(this.load(path).text);
  }

  present(folder: string, names: string[]): string[] {
    return names
      .map((name) => joinPath(folder, name))
      .filter((path) => this.#real(path) !== undefined);
  }

  /** Agents read ignored files too, so this looks at the disk; but never at secrets, or outside. */
  #real(path: string): string | undefined {
    const { root } = this.workspace;
    return memo(this.#reals, path, () => {
      if (!statAt(join(root, path))?.isFile()) return undefined;
      const real = toWorkspacePath(root, realPathOf(join(root, path)));
      return leavesWorkspace(real) || isSecret(real) || isInside('.git', real) ? undefined : real;
    });
  }

  load(path: string): LoadedFile {
    return memo(this.#loaded, path, () => {
      const text = readText(join(this.workspace.root, path));
      const lines = text === '' ? 0 : text.replace(/\n$/, '').split('\n').length;
      return {
        path,
        text,
        bytes: Buffer.byteLength(text),
        lines,
        tokens: estimateTokens(text),
        overLimit: false,
      };
    });
  }
}

/** The folders from the root down to this one. */
export function downTo(folder: string): string[] {
  return [...foldersUp(folder)].reverse();
}
