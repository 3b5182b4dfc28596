/** The recorder's logs of one run, as spans. */

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { LOG_EXTENSION, type LogLine, type Slice, type SpanOwner } from '@ctxgraph/graph';
import { readText } from '@ctxgraph/workspace';

export interface Span {
  realm: string;
  owner: SpanOwner;
  slices: Slice[];
  /** The processes and threads that it started, and theirs in turn. */
  children: Span[];
  hasSurvivors: boolean;
  /** Why its slices may not be all that ran. */
  fault: string | undefined;
}

export interface RunLog {
  /** Without those of children. */
  spans: Span[];
  /** Absolute paths of what the runner loaded for itself. */
  ofRunner: string[];
}

export function readRunLog(folder: string): RunLog {
  const lines = readdirSync(folder)
    .filter((name) => name.endsWith(LOG_EXTENSION))
    // The last piece is empty, or a line that a kill cut short.
    .flatMap((name) => readText(join(folder, name)).split('\n').slice(0, -1))
    .map((line) => JSON.parse(line) as LogLine);
  const spans = new Map<string, Span>();
  const closed = new Set(lines.flatMap((line) => (line.kind === 'close' ? line.span : [])));
  for (const { span, realm, owner } of lines.filter((line) => line.kind === 'open')) {
    const fault = closed.has(span)
      ? undefined
      : parentOf(owner) === undefined
        ? 'the recorder did not see its end'
        : 'a process or thread that it started was killed, or is still running';
    spans.set(span, { realm, owner, slices: [], children: [], hasSurvivors: false, fault });
  }
  for (const line of lines) {
    const span = line.kind === 'runner' ? undefined : spans.get(line.span);
    if (!span) continue;
    if (line.kind === 'slice') span.slices.push(line);
    if (line.kind === 'close') span.hasSurvivors = line.hasSurvivors;
    if (line.kind === 'fault') span.fault = line.message;
  }
  for (const span of spans.values()) spans.get(parentOf(span.owner) ?? '')?.children.push(span);
  return {
    spans: [...spans.values()].filter(({ owner }) => parentOf(owner) === undefined),
    ofRunner: lines.flatMap((line) => (line.kind === 'runner' ? line.paths : [])),
  };
}

function parentOf(owner: SpanOwner): string | undefined {
  return typeof owner === 'object' && 'parent' in owner ? owner.parent : undefined;
}
