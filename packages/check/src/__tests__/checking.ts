/** What the tests of this package share: a small workspace, and short views of its findings. */

import { buildGraph } from '@ctxgraph/graph';
import { folderWith, monorepo, type Tree } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { check } from '../check';
import type { Finding } from '../reading/finding';

export function workspace(tree: Tree): Tree {
  return monorepo(
    {
      lib: { name: '@x/lib', scripts: { build: 'tsc' } },
      app: { dependencies: { '@x/lib': '*', react: '1' } },
      ui: {},
    },
    {
      'package.json': { workspaces: ['packages/*'], scripts: { lint: 'eslint' } },
      '.gitignore': 'generated\n',
      'docs/guide.md': '# Getting started\n',
      'packages/lib/src/index.ts': 'export const a = 1;',
      'packages/lib/src/new/tax.ts': '',
      'packages/ui/src/index.ts': 'export const u = 1;',
      ...tree,
    },
  );
}

export async function findingsAt(root: string): Promise<Finding[]> {
  return check(await buildGraph(await readWorkspace(root), { writeCache: false }));
}

export function places(findings: Finding[]): string[] {
  return findings.map(({ rule, file, line }) => `${rule} ${file}:${line}`);
}

export async function found(tree: Tree): Promise<string[]> {
  return places(await findingsAt(folderWith(workspace(tree))));
}

/** The findings in a root `AGENTS.md` with this text. */
export async function inText(text: string, tree: Tree = {}): Promise<string[]> {
  const findings = await findingsAt(folderWith(workspace({ 'AGENTS.md': text, ...tree })));
  return findings.map(({ line, message, fix }) => `${line}: ${message} ${fix}`);
}
