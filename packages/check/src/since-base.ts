/** What a branch broke: the findings that the commit at which it left its base did not have. */

import { changesSince } from '@ctxgraph/ask';
import { buildGraph, type Graph } from '@ctxgraph/graph';
import { inCopyOf, InputError, readWorkspace } from '@ctxgraph/workspace';
import { withoutKnown } from './baseline';
import { check } from './check';
import type { Finding } from './reading/finding';

export async function sinceBase(
  graph: Graph,
  ref: string,
  findings: Finding[],
): Promise<Finding[]> {
  const { root } = graph.workspace;
  const { commit, files } = changesSince(root, ref);
  if (findings.length === 0) return [];

  const moves = new Map(files.map(({ before, after }) => [before, after]));
  const known = await inCopyOf(root, commit, async (copy) => {
    try {
      return await check(await buildGraph(await readWorkspace(copy), { writeCache: false }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      graph.warnings.push(
        `The base cannot be checked, so every finding is shown: ${error.message}`,
      );
      return [];
    }
  });
  // Another import between two packages breaks nothing more, and neither does moving a file.
  const keyOf = ({ file, rule, subject, pair }: Finding): string =>
    JSON.stringify([pair ?? file, rule, subject]);
  const pairs = new Set(known.filter(({ pair }) => pair !== undefined).map(keyOf));
  const old = known.map((finding) =>
    keyOf({ ...finding, file: moves.get(finding.file) ?? finding.file }),
  );
  return withoutKnown(findings, old, keyOf).filter((finding) => !pairs.has(keyOf(finding)));
}
