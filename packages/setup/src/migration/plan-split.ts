/** Decides what `ctx migrate` moves. A section moves only if the planned documents then hold it. */

import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { planIndex, type Plan } from '@ctxgraph/documents';
import { buildGraph, type Graph } from '@ctxgraph/graph';
import { arrives, findBlock, planMigration, type Move } from '@ctxgraph/knowledge';
import { contentAt, decodeText, InputError, joinPath, readBytes } from '@ctxgraph/workspace';
import { withFiles } from './planned-files';

export interface NewFile {
  path: string;
  content: Buffer;
  /** Whether an interrupted run has already written just this. */
  isWritten: boolean;
}

/** What becomes of one instruction file. */
export interface Split {
  path: string;
  bytes: Buffer;
  rest: string;
  backup: NewFile;
  moves: (Move & { fragment: NewFile })[];
  /** The sections that are about one project, and would reach none of its documents. */
  staying: Move[];
}

export async function planSplits(graph: Graph, paths: string[]): Promise<Split[]> {
  const staying = new Map(paths.map((path): [string, Move[]] => [path, []]));
  for (;;) {
    const splits = splitsOf(graph, staying);
    const lost = await lostMoves(graph, splits);
    if (lost.length === 0) return splits;
    for (const { path, moves } of splits)
      staying.get(path)?.push(...moves.filter((move) => lost.includes(move)));
  }
}

/** The moves whose text is in no document once a plan is applied. */
export function missingFrom({ outcome }: Plan, moves: Move[]): Move[] {
  const blockIn = (folder: string): string => {
    const content = outcome.get(joinPath(folder, 'AGENTS.md'));
    const text = content ? decodeText(content) : '';
    const span = findBlock(text);
    return span ? text.slice(span.start, span.end) : '';
  };
  return moves.filter((move) => !arrives(move, blockIn));
}

async function lostMoves({ workspace }: Graph, splits: Split[]): Promise<Move[]> {
  const moves = splits.flatMap((split) => split.moves);
  if (moves.length === 0) return [];
  const texts = new Map(moves.map(({ fragment }) => [fragment.path, fragment.content.toString()]));
  try {
    const planned = await buildGraph(withFiles(workspace, texts), { writeCache: false });
    return missingFrom(await planIndex(planned), moves);
  } catch (error) {
    // Not every text can be a fragment: one with an open code fence is refused.
    const refused = moves.filter(
      ({ fragment }) =>
        error instanceof InputError && error.message.startsWith(`${fragment.path}:`),
    );
    if (refused.length === 0) throw error;
    return refused;
  }
}

function splitsOf({ workspace: { root }, projects }: Graph, staying: Map<string, Move[]>): Split[] {
  const subjects = [...projects.values()]
    .filter((project) => !project.excluded && project.root !== '.')
    .map(({ name, root: folder, manifest }) => ({
      name,
      root: folder,
      packageName: manifest?.name,
    }));
  const taken = new Set<string>();
  const newFile = (name: (suffix: string) => string, content: Buffer, attempt = 1): NewFile => {
    const path = name(attempt > 1 ? `-${attempt}` : '');
    const stats = lstatSync(join(root, path), { throwIfNoEntry: false });
    const isWritten =
      stats?.isFile() === true && contentAt(join(root, path))?.equals(content) === true;
    if (taken.has(path) || (stats && !isWritten)) return newFile(name, content, attempt + 1);
    taken.add(path);
    return { path, content, isWritten };
  };

  return [...staying].map(([path, stay]) => {
    const bytes = readBytes(join(root, path));
    const text = decodeText(bytes);
    if (text.includes('\uFFFD'))
      throw new InputError(`${path} is not saved as UTF-8. Save it so, and try again.`);
    const folders = stay.map(({ project }) => project.root);
    const { rest, moves } = planMigration(text, subjects, folders);
    return {
      path,
      bytes,
      rest,
      backup: newFile((suffix) => `${path}.before-ctx${suffix}`, bytes),
      moves: moves.map((move) => ({
        ...move,
        fragment: newFile(
          (suffix) => joinPath(move.project.root, `rules${suffix}.agents.md`),
          Buffer.from(`${move.text.trimEnd()}\n`),
        ),
      })),
      staying: stay,
    };
  });
}
