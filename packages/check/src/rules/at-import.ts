import type { File, Graph } from '@ctxgraph/graph';
import { lineAt } from '@ctxgraph/workspace';
import type { Finding } from '../reading/finding';

export type Problem = Omit<Finding, 'file' | 'line'>;

/** The graph keeps no lines, so that moving code changes nothing in it. */
export function atImport(
  { workspace }: Graph,
  { path }: File,
  specifier: string,
  problem: Problem,
): Finding {
  const text = workspace.files.read(path);
  const quoted = specifier.replace(/[^\w]/g, '\\$&');
  const offset = text.search(
    new RegExp(
      `(?<=^(?!\\s*(//|/?\\*)).*\\b(from|import|require|mock)\\s*\\(?\\s*['"\`])${quoted}['"\`/]`,
      'm',
    ),
  );
  return {
    ...problem,
    file: path,
    line: lineAt(text, Math.max(0, offset < 0 ? text.indexOf(specifier) : offset)),
  };
}
