/** With `--untrusted`, the documents whose words come from the workspace's code cannot be known. */

import { legacyConfigIn } from '@ctxgraph/knowledge';
import { INDEX_NAMES, isTrusted, nameOf, type Workspace } from '@ctxgraph/workspace';
import type { Document } from '../write/plan';
import { findOverrides } from './templates';

export function knowable(
  documents: Document[],
  workspace: Workspace,
  warnings: string[],
): Document[] {
  if (isTrusted()) return documents;
  const templates = [...findOverrides(workspace)];
  const config = legacyConfigIn(workspace.files);
  const unknown = new Set(
    [...templates.map(([name]) => name.replace('root-', '')), config && 'AGENTS.md'].flatMap(
      (name) => (name === 'INDEX.md' ? INDEX_NAMES : (name ?? [])),
    ),
  );
  if (unknown.size === 0) return documents;
  const skipped = [...templates.map(([, path]) => path), config].filter(Boolean).join(', ');
  warnings.push(
    `--untrusted does not run ${skipped}, so no ${[...unknown].join(' or ')} is checked or written.`,
  );
  return documents.filter(({ path }) => !unknown.has(nameOf(path)));
}
