/** Which instruction files each agent loads when it works in a folder. */

import { existsSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isFixture } from '@ctxgraph/graph';
import { inProse, replaceInProse } from '@ctxgraph/knowledge';
import {
  asObject,
  asStrings,
  folderOf,
  foldersUp,
  isInside,
  isSecret,
  joinPath,
  leavesWorkspace,
  nameOf,
  readText,
  toWorkspacePath,
  type Workspace,
} from '@ctxgraph/workspace';
import { estimateTokens } from './pack';

export type Agent = 'codex' | 'claude' | 'gemini';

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
  agent: Agent;
  limit: { bytes?: number; linesPerFile?: number };
  /** In the order of loading. */
  files: LoadedFile[];
  /** Below the folder, and loaded once the agent reads a file there. */
  onDemand: string[];
  neverLoaded: { path: string; reason: string }[];
}

const CODEX_BYTES = 32 * 1024;
const CLAUDE_LINES = 200;
const IMPORT_HOPS = 4;
const CLAUDE_NAMES = ['CLAUDE.md', '.claude/CLAUDE.md', 'CLAUDE.local.md'];

export class Instructions {
  /** The folders with a file called `AGENTS.md`. */
  readonly #folders: string[];

  constructor(private readonly workspace: Workspace) {
    this.#folders = workspace.files.paths
      .filter((path) => nameOf(path) === 'AGENTS.md' && !isFixture(path))
      .map(folderOf);
  }

  codex(folder: string): Loading {
    const paths = downTo(folder).flatMap((step) =>
      this.#present(step, ['AGENTS.override.md', 'AGENTS.md']).slice(0, 1),
    );
    // One budget for the chain, spent from the root down: the nearest file is the one cut.
    let left = CODEX_BYTES;
    const files = paths.map((path) => {
      const file = this.#load(path);
      const text = Buffer.from(file.text).toString('utf8', 0, Math.max(0, left));
      left -= file.bytes;
      return { ...file, text, overLimit: left < 0 };
    });
    const neverLoaded = this.#around(folder)
      .filter((path) => !paths.includes(path))
      .map((path) => ({
        path,
        reason:
          this.#present(folderOf(path), ['AGENTS.override.md']).length > 0
            ? 'AGENTS.override.md beside it is read instead'
            : 'Codex reads nothing below the folder it starts in',
      }));
    return { agent: 'codex', limit: { bytes: CODEX_BYTES }, files, onDemand: [], neverLoaded };
  }

  claude(folder: string): Loading {
    const [shadow] = downTo(folder).flatMap((step) => this.#present(step, CLAUDE_NAMES));
    const names = shadow === undefined ? ['AGENTS.md', 'CLAUDE.md'] : CLAUDE_NAMES;
    const loading = this.#withImports(
      folder,
      names,
      `with ${shadow}, Claude Code reads it only if a CLAUDE.md imports it`,
    );
    const files = loading.files.map((file) => ({
      ...file,
      text: replaceInProse(file.text, /<!--[^]*?-->\n?/g, () => ''),
      overLimit: file.lines > CLAUDE_LINES,
    }));
    return { ...loading, agent: 'claude', limit: { linesPerFile: CLAUDE_LINES }, files };
  }

  gemini(folder: string): Loading {
    const settings = this.workspace.files.readJson('.gemini/settings.json');
    const names = asStrings(asObject(settings?.context).fileName ?? 'GEMINI.md');
    const reason = 'context.fileName in .gemini/settings.json does not name it';
    return { ...this.#withImports(folder, names, reason), agent: 'gemini', limit: {} };
  }

  #withImports(folder: string, names: string[], reason: string): Omit<Loading, 'agent' | 'limit'> {
    const seen = new Set<string | undefined>();
    const visit = (path: string, hops: number, importedBy?: string): LoadedFile[] => {
      const real = this.#real(path);
      if (real === undefined || seen.has(real)) return [];
      seen.add(real);
      const file = { ...this.#load(path), importedBy };
      const imports = hops < IMPORT_HOPS ? importsIn(file.text) : [];
      return [
        file,
        ...imports.flatMap((target) => visit(joinPath(folderOf(path), target), hops + 1, path)),
      ];
    };
    const loadAll = (folders: string[]): LoadedFile[] =>
      folders.flatMap((step) => this.#present(step, names)).flatMap((path) => visit(path, 0));

    const files = loadAll(downTo(folder));
    const nested = this.workspace.files
      .below(folder)
      .filter((path) => names.includes(nameOf(path)) && !isFixture(path));
    const onDemand = loadAll(nested.map(folderOf)).map(({ path }) => path);
    const neverLoaded = this.#around(folder)
      .filter((path) => !seen.has(this.#real(path)))
      .map((path) => ({ path, reason }));
    return { files, onDemand, neverLoaded };
  }

  /** The `AGENTS.md` files at, above and below a folder. */
  #around(folder: string): string[] {
    const above = downTo(folder);
    return this.#folders
      .filter((other) => above.includes(other) || isInside(folder, other))
      .map((other) => joinPath(other, 'AGENTS.md'));
  }

  #present(folder: string, names: string[]): string[] {
    return names
      .map((name) => joinPath(folder, name))
      .filter((path) => this.#real(path) !== undefined);
  }

  /** Agents read ignored files too, so this looks at the disk; but never at secrets, or outside. */
  #real(path: string): string | undefined {
    const { root } = this.workspace;
    if (!existsSync(join(root, path)) || !statSync(join(root, path)).isFile()) return undefined;
    const real = toWorkspacePath(root, realpathSync(join(root, path)));
    return leavesWorkspace(real) || isSecret(real) ? undefined : real;
  }

  #load(path: string): LoadedFile {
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
  }
}

function importsIn(text: string): string[] {
  return inProse(text, /(?<!\S)@([^\s`]*[^\s`.,;:)])/g).map(([, target = '']) => target);
}

function downTo(folder: string): string[] {
  return [...foldersUp(folder)].reverse();
}
