/** Carries `ctx migrate` out. A section leaves its file last, so a kill at any point loses no rule. */

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { planIndex, type Change } from '@ctxgraph/documents';
import { buildGraph } from '@ctxgraph/graph';
import { InputError, messageOf, readWorkspace } from '@ctxgraph/workspace';
import { Transaction, type FileChange } from '../transaction';
import { missingFrom, type NewFile, type Split } from './plan-split';

/** @returns the changes to documents. Those that are being split get their blocks afterwards. */
export async function applySplits(root: string, splits: Split[]): Promise<Change[]> {
  const transaction = new Transaction(root);
  const moves = splits.flatMap((split) => split.moves);
  transaction.write([
    ...splits.flatMap(({ path, backup }) => creation(backup, privateModeOf(join(root, path)))),
    ...moves.flatMap(({ fragment }) => creation(fragment)),
  ]);

  let documents: Change[];
  try {
    const plan = await planIndex(await buildGraph(await readWorkspace(root), { writeCache: true }));
    const [lost] = missingFrom(plan, moves);
    if (lost)
      throw new InputError(
        `No document would get the rules for ${lost.project.root}, so nothing was moved. Check that "ctx index" writes its AGENTS.md from a fragment there.`,
      );
    documents = plan.changes.filter(({ path }) => !splits.some((split) => split.path === path));
  } catch (error) {
    transaction.rollBack(messageOf(error));
    throw error;
  }
  transaction.write([
    ...documents,
    ...splits.map(({ path, bytes, rest }) => ({
      path,
      before: bytes,
      after: encodedLike(bytes, rest),
    })),
  ]);
  return documents;
}

function creation({ path, content, isWritten }: NewFile, mode?: number): FileChange[] {
  return isWritten ? [] : [{ path, before: undefined, after: content, mode }];
}

/** The backup of a file that others cannot read must not be readable either. */
function privateModeOf(absolute: string): number | undefined {
  const mode = statSync(absolute).mode & 0o777;
  return mode & 0o004 ? undefined : mode;
}

function encodedLike(original: Buffer, text: string): Buffer {
  const start = original.toString('hex', 0, 3);
  if (start.startsWith('fffe')) return Buffer.from(`\ufeff${text}`, 'utf16le');
  if (start.startsWith('feff')) return Buffer.from(`\ufeff${text}`, 'utf16le').swap16();
  return Buffer.from(start === 'efbbbf' ? `\ufeff${text}` : text);
}
