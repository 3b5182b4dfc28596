import { capped } from '@ctxgraph/documents';
import { groupBy } from '@ctxgraph/workspace';
import type { Loading } from './agent/instructions';

const SHOWN = 5;

/** @param withText add what the agent gets to read. */
export function loadingText(
  title: string,
  { limit, files, onDemand, neverLoaded }: Loading,
  withText: boolean,
): string {
  const total = (key: 'bytes' | 'lines' | 'tokens'): number =>
    files.reduce((sum, file) => sum + file[key], 0);
  const sizes = (bytes: number, lines: number, tokens: number): string =>
    `${bytes} bytes, ${lines} lines, about ${tokens} tokens`;
  const [bound, excess] = limit.bytes
    ? [`limit ${limit.bytes} bytes in all`, 'CUT']
    : [
        limit.linesPerFile ? `advised ${limit.linesPerFile} lines per file` : 'no limit',
        'TOO LONG',
      ];
  return [
    `${title}: ${files.length > 0 ? sizes(total('bytes'), total('lines'), total('tokens')) : 'loads nothing'} (${bound})`,
    ...files.map(
      ({ path, bytes, lines, tokens, overLimit, importedBy }, index) =>
        `  ${index + 1}. ${path}: ${sizes(bytes, lines, tokens)}${importedBy ? `; imported by ${importedBy}` : ''}${overLimit ? `; ${excess}` : ''}`,
    ),
    ...(onDemand.length > 0 ? [`  On reading files there: ${capped(onDemand, SHOWN)}`] : []),
    ...[...groupBy(neverLoaded, ({ reason }) => reason)].map(
      ([reason, found]) =>
        `  Never loaded (${reason}): ${capped(
          found.map(({ path }) => path),
          SHOWN,
        )}`,
    ),
    ...(withText ? files.map(({ path, text }) => `\n----- ${path} -----\n${text.trimEnd()}`) : []),
  ].join('\n');
}
