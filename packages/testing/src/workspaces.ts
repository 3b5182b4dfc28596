import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { commitAll, git } from './processes';

class Link {
  constructor(readonly target: string) {}
}

/** Text, bytes, an object to save as JSON, a link, or `null` to delete. */
export type Tree = Record<string, string | Buffer | object | null>;

export function linkTo(target: string): object {
  return new Link(target);
}

export function write(root: string, tree: Tree): void {
  for (const [path, content] of Object.entries(tree)) {
    const absolute = join(root, path);
    if (content === null) {
      rmSync(absolute, { recursive: true });
      continue;
    }
    mkdirSync(dirname(absolute), { recursive: true });
    if (content instanceof Link) symlinkSync(content.target, absolute);
    else if (typeof content === 'string' || Buffer.isBuffer(content))
      writeFileSync(absolute, content);
    else writeFileSync(absolute, `${JSON.stringify(content, null, 2)}\n`);
  }
}

export function read(root: string, path: string): string {
  return readFileSync(join(root, path), 'utf8');
}

/** A folder outside the checkout, which the caller removes. */
export function scratchFolder(): string {
  return realpathSync(mkdtempSync(join(tmpdir(), 'ctx-test-')));
}

/** A folder with these files, removed when the test ends. */
export function folderWith(tree: Tree): string {
  const root = scratchFolder();
  onTestFinished(() => {
    rmSync(root, { recursive: true, force: true });
  });
  write(root, tree);
  return root;
}

/** The same, committed to a new git repository. */
export function repositoryWith(tree: Tree): string {
  const root = folderWith(tree);
  git(root, 'init', '--quiet', '--initial-branch=main');
  commitAll(root);
  return root;
}

/** An npm workspace with `packages/<name>` for each manifest, and these files. */
export function monorepo(manifests: Record<string, object>, tree: Tree = {}): Tree {
  const packages = Object.entries(manifests).map(([name, manifest]): [string, object] => [
    `packages/${name}/package.json`,
    { name, main: 'src/index.ts', ...manifest },
  ]);
  return {
    'package.json': { name: 'root', private: true, workspaces: ['packages/*'] },
    ...Object.fromEntries(packages),
    ...tree,
  };
}

/** The text of every file whose name matches, but for those of git, packages and caches. */
export function snapshot(root: string, names = /./, folder = ''): Record<string, string> {
  const entries = readdirSync(join(root, folder), { withFileTypes: true }).flatMap(
    (entry): [string, string][] => {
      const path = join(folder, entry.name);
      if (/^(\.git|node_modules|\.ctx|\.nx|\.turbo)$/.test(entry.name)) return [];
      if (entry.isDirectory()) return Object.entries(snapshot(root, names, path));
      return entry.isFile() && names.test(entry.name) ? [[path, read(root, path)]] : [];
    },
  );
  return Object.fromEntries(entries);
}

export function documents(root: string): Record<string, string> {
  return snapshot(root, /^(AGENTS|INDEX|CLAUDE|AGENTS\.index)\.md$/);
}
