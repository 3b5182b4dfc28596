/** Compares the documents that should exist with those that do. Writes nothing. */

import { join } from 'node:path';
import { Refusal } from '@ctxgraph/knowledge';
import { compareText, contentAt, folderOf, groupBy, hasCode } from '@ctxgraph/workspace';
import { importsAgents, isBridge } from './bridge';
import { withoutLegacyOutput } from './legacy-output';
import { locator } from './locate';
import { handWritten, isOnly, splice } from './splice';

export interface Document {
  path: string;
  /** What belongs between the markers; `undefined` if there should be no block. */
  block: string | undefined;
}

export interface Change {
  /** The file to write, after symbolic links. */
  path: string;
  reason: 'missing' | 'stale' | 'orphaned';
  /** `undefined` where the file does not exist. */
  before: Buffer | undefined;
  after: Buffer | undefined;
  /** The same decision, from the file as it is now. */
  replan: () => Change | undefined;
}

export interface Plan {
  changes: Change[];
  /** What each file that was looked at holds once the plan is applied. */
  outcome: Map<string, Buffer | undefined>;
  /** How many documents are already right. */
  current: number;
  /** Files that were left alone, each with its line and the reason. */
  refusals: string[];
  warnings: string[];
}

interface Located extends Document {
  real: string;
  exists: boolean;
}

export function planChanges(root: string, documents: Document[]): Plan {
  const plan: Plan = { changes: [], outcome: new Map(), current: 0, refusals: [], warnings: [] };
  const locate = locator(root);
  const located = documents.flatMap((document): Located[] => {
    const location = locate(document.path);
    if ('path' in location) return [{ ...document, real: location.path, exists: location.exists }];
    if (document.block !== undefined) plan.refusals.push(`${document.path}: ${location.problem}.`);
    return [];
  });

  for (const [real, sharing] of groupBy(located, (document) => document.real)) {
    const [document, ...others] = sharing.sort((a, b) => precedence(a) - precedence(b));
    if (!document) continue;
    for (const { path } of others.filter(
      (other) => other.block !== undefined && !isBridge(other),
    )) {
      plan.warnings.push(
        `${path} is the same file as ${document.path}, so it gets no block of its own.`,
      );
    }
    try {
      // Removing the target of a link would leave the link dangling.
      const isLinked = sharing.some(({ path }) => path !== real);
      const before = document.exists ? contentAt(`${root}/${real}`) : undefined;
      const change = planFile(root, document, isLinked, before);
      for (const { path } of sharing) plan.outcome.set(path, change ? change.after : before);
      if (change) plan.changes.push(change);
      else if (document.block !== undefined) plan.current++;
    } catch (error) {
      if (error instanceof Refusal) plan.refusals.push(`${real}:${error.line}: ${error.message}.`);
      else if (hasCode(error, 'EACCES', 'EPERM')) plan.refusals.push(`${real}: it cannot be read.`);
      else throw error;
    }
  }
  plan.changes.sort((a, b) => compareText(a.path, b.path));
  return plan;
}

/** Of the documents that are one file, the one that carries facts and lives there wins. */
function precedence(document: Located): number {
  if (document.block === undefined) return 4;
  return (isBridge(document) ? 2 : 0) + (document.path === document.real ? 0 : 1);
}

function planFile(
  root: string,
  document: Located,
  isLinked: boolean,
  before: Buffer | undefined,
): Change | undefined {
  const path = document.real;
  const replan = (): Change | undefined =>
    planFile(root, document, isLinked, contentAt(join(root, path)));
  const content = before ?? Buffer.alloc(0);
  const isNeedless =
    isBridge(document) &&
    (folderOf(path) !== folderOf(document.path) || importsAgents(handWritten(content)));
  const block = isNeedless ? undefined : document.block;
  if (block !== undefined && isOnly(content, block)) return undefined;

  const after = splice(block === undefined ? content : withoutLegacyOutput(content, block), block);
  if (after.equals(content)) return undefined;
  if (block !== undefined) {
    const hadBlock = !splice(content, undefined).equals(content);
    return { path, reason: hadBlock ? 'stale' : 'missing', before, after, replan };
  }
  const isEmpty = /^[ \t\r\n]*$/.test(handWritten(after)) && !isLinked;
  return { path, reason: 'orphaned', before, after: isEmpty ? undefined : after, replan };
}
