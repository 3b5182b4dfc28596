import { planClean, planIndex, withoutIgnoredIndexes } from '@ctxgraph/documents';
import type { Graph } from '@ctxgraph/graph';
import { decodeText, InputError, tryGit } from '@ctxgraph/workspace';
import type { Finding } from '../reading/finding';

const MESSAGES = {
  stale: 'Its block is out of date.',
  missing: 'Its block is missing.',
  orphaned: 'Its block belongs to no project any more.',
};

export async function staleFindings(graph: Graph): Promise<Finding[]> {
  if (!isSetUp(graph)) return [];
  const { files } = graph.workspace;
  const common = { rule: 'stale', severity: 'error', subject: '' } as const;
  const located = (problem: string): Finding => {
    const [, file = 'AGENTS.md', line = '1', cause = problem] =
      /^([^:\n]+?)(?::(\d+))?: (.*)/s.exec(problem) ?? [];
    return {
      ...common,
      file,
      line: Number(line),
      message: `The documents cannot be written: ${cause}`,
      fix: 'Mend that, and run ctx index.',
    };
  };
  try {
    const { changes, refusals } = withoutIgnoredIndexes(await planIndex(graph), graph.workspace);
    const changed = changes.map(({ path, reason, before, after }): Finding => {
      const [was = [], is = []] = [before, after].map((bytes) =>
        bytes ? decodeText(bytes).split('\n') : [],
      );
      const line =
        Math.max(
          0,
          was.findIndex((text, index) => text !== is[index]),
        ) + 1;
      return {
        ...common,
        file: path,
        line,
        message: MESSAGES[reason],
        fix:
          !files.has(path) && files.isIgnored(path)
            ? 'Git ignores this file. Take it out of .gitignore, run ctx index, and commit the result.'
            : 'Run ctx index, and commit the result.',
      };
    });
    return [...changed, ...refusals.map(located)];
  } catch (error) {
    if (error instanceof InputError) return [located(error.message)];
    throw error;
  }
}

/** Deleting every block is no way to pass: the wiring and the last commit still tell. */
function isSetUp({ workspace }: Graph): boolean {
  const { changes, refusals } = planClean(workspace);
  const wiring = JSON.stringify([workspace.manifest?.scripts, workspace.tooling.nxJson?.plugins]);
  return (
    changes.length > 0 ||
    refusals.some((refusal) => refusal.includes('ctx:')) ||
    /\bctx (index|task)\b|"ctx(graph)?\/plugin"/.test(wiring) ||
    /^<!-- ctx:begin -->/m.test(tryGit(workspace.root, 'cat-file', 'blob', 'HEAD:./INDEX.md') ?? '')
  );
}
