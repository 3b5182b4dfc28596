import { join } from 'node:path';
import { packageRoots } from '@ctxgraph/graph';
import { contentAt, decodeText, joinPath, type Workspace } from '@ctxgraph/workspace';
import { LEFTHOOK } from './wire-git-hook';

/** Where `ctx init` may have left something that runs `ctx`, and fails without it. */
const SETTINGS = [
  'nx.json',
  'turbo.json',
  'turbo.jsonc',
  '.mcp.json',
  '.claude/settings.json',
  '.gemini/settings.json',
  '.cursor/mcp.json',
  '.codex/config.toml',
  '.husky/pre-commit',
  ...LEFTHOOK,
  '.git/hooks/pre-commit',
];
const RUNS_CTX =
  /\bctx(graph)?(\/plugin|:sync| (index|check|task|hook)\b)|"ctx",\s*"mcp"|#agents-md"|"agents-md": *\{/;

export function wiredFiles(workspace: Workspace): string[] {
  const manifests = new Set(
    ['.', ...packageRoots(workspace)].map((root) => joinPath(root, 'package.json')),
  );
  return [...SETTINGS, ...manifests].filter((path) => {
    const content = contentAt(join(workspace.root, path), 'EISDIR');
    return content !== undefined && RUNS_CTX.test(decodeText(content));
  });
}
