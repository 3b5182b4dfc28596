import { join } from 'node:path';
import { packageRoots } from '@ctxgraph/graph';
import { contentAt, decodeText, joinPath, type Workspace } from '@ctxgraph/workspace';
import { settingsOf, WIRED_AGENTS } from './wire-agents';
import { LEFTHOOK } from './lefthook';

/** Where `ctx init` may have left something that runs `ctx`, and fails without it. */
const SETTINGS = [
  'nx.json',
  'turbo.json',
  'turbo.jsonc',
  '.husky/pre-commit',
  ...LEFTHOOK,
  '.git/hooks/pre-commit',
];
const RUNS_CTX =
  /\bctx(graph)?(\/plugin|:sync| (index|check|task|hook)\b)|"ctx",\s*"mcp"|start-ctx|ctx-opencode|#agents-md"|"agents-md": *\{/;

export function wiredFiles(workspace: Workspace): string[] {
  const manifests = new Set(
    ['.', ...packageRoots(workspace)].map((root) => joinPath(root, 'package.json')),
  );
  const ofAgents = new Set(
    WIRED_AGENTS.flatMap((name) => settingsOf(name, workspace)).map(({ file }) => file),
  );
  return [...SETTINGS, ...ofAgents, ...manifests].filter((path) => {
    const content = contentAt(join(workspace.root, path), 'EISDIR', 'ELOOP');
    return content !== undefined && RUNS_CTX.test(decodeText(content));
  });
}
