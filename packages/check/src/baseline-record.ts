import { code, count, text } from '@ctxgraph/documents';
import type { Graph } from '@ctxgraph/graph';
import { groupBy } from '@ctxgraph/workspace';
import { BASELINE } from './baseline';
import type { Report } from './report';

/** The sections of a decision that records where the check stands. */
export function baselineSections(
  { projects }: Graph,
  { findings, accepted }: Report,
): Record<string, string> {
  const covered = [...projects.values()].filter(({ excluded }) => !excluded);
  const byRule = [...groupBy(findings, ({ rule }) => rule)].map(
    ([rule, own]) => `- ${code(rule)}: ${own.length}`,
  );
  const counts = `${code('ctx check')} found 0 errors and ${count(findings.length, 'warning')}${accepted > 0 ? `; ${accepted} more are accepted in ${code(BASELINE)}` : ''}.`;
  return {
    Result: [counts, byRule.join('\n')].filter(Boolean).join('\n\n'),
    ...(covered.length > 0 && {
      'Projects covered': covered.map(({ name }) => `- ${code(name)}`).join('\n'),
    }),
    ...(findings.length > 0 && {
      'Open warnings': findings
        .map(
          ({ file, line, rule, message }) =>
            `- ${code(`${file}:${line}`)}, ${rule}: ${text(message)}`,
        )
        .join('\n'),
    }),
  };
}
