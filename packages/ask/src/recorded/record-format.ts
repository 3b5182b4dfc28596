/**
 * A record as text: one line of JSON with its own checksum. So `cat` merges records, and a line
 * that was cut or changed is known as damaged.
 */

import { at, compareText, digestOf, memo } from '@ctxgraph/workspace';
import type { Entry, Input, TestRecord, Trace, Version } from './test-record';

/** Raise it when a record would mean something else, as it does after any change to how bodies are cut. */
const FORMAT = 1;
const LINE = /^\{"ctxRecord":(\d+),"digest":"([^"]*)","body":(.*)\}\s*$/s;

interface Stored {
  versions: Version[];
  traces: [version: number, ran: string][];
  inputs: [path: string, digest: string, isUsed: 0 | 1][];
  /** Traces and inputs by their places above. */
  tests: [path: string, at: number, isWhole: boolean, traces: number[], inputs: number[]][];
}

export function looksLikeRecord(text: string): boolean {
  return text.startsWith('{"ctxRecord"');
}

/** The records in a file. One that was cut short has lost its line break. */
export function recordsIn(text: string): string[] {
  return text.trim().split(/\s*(?=\{"ctxRecord":)/);
}

export function recordText(record: TestRecord): string {
  const [versions, traces, inputs] = [
    new Table<Version>(),
    new Table<Stored['traces'][number]>(),
    new Table<Stored['inputs'][number]>(),
  ];
  const known = new Map<object, number>();
  const placeOfTrace = (trace: Trace): number =>
    memo(known, trace, () =>
      traces.place([
        memo(known, trace.version, () => versions.place(trace.version)),
        bitsOf(trace.ran),
      ]),
    );
  const placeOfInput = (input: Input): number =>
    memo(known, input, () => inputs.place([input.path, input.digest, input.isUsed ? 1 : 0]));
  const tests = [...record]
    .sort(([a], [b]) => compareText(a, b))
    .map(([path, entry]): Stored['tests'][number] => [
      path,
      entry.at,
      entry.isWhole,
      entry.traces.map(placeOfTrace),
      entry.inputs.map(placeOfInput),
    ]);
  const stored: Stored = {
    versions: versions.rows,
    traces: traces.rows,
    inputs: inputs.rows,
    tests,
  };
  const body = JSON.stringify(stored);
  return `{"ctxRecord":${FORMAT},"digest":"${digestOf(body)}","body":${body}}\n`;
}

/** @returns the record, or what is wrong with it. */
export function parseRecord(line: string): TestRecord | 'damaged' | 'of another format' {
  const [, format, digest, body = ''] = LINE.exec(line) ?? [];
  if (format !== undefined && Number(format) !== FORMAT) return 'of another format';
  if (digest !== digestOf(body)) return 'damaged';
  const stored = JSON.parse(body) as Stored;
  const traces = stored.traces.map(([version, ran]) => ({
    version: at(stored.versions, version),
    ran: placesIn(ran),
  }));
  const inputs = stored.inputs.map(([path, sum, isUsed]) => ({
    path,
    digest: sum,
    isUsed: isUsed === 1,
  }));
  return new Map(
    stored.tests.map(([path, time, isWhole, ofTraces, ofInputs]): [string, Entry] => [
      path,
      {
        at: time,
        isWhole,
        traces: ofTraces.map((place) => at(traces, place)),
        inputs: ofInputs.map((place) => at(inputs, place)),
      },
    ]),
  );
}

/** Rows without repeats. */
class Table<Row> {
  readonly rows: Row[] = [];
  readonly #places = new Map<string, number>();

  place(row: Row): number {
    return memo(this.#places, JSON.stringify(row), () => this.rows.push(row) - 1);
  }
}

/** @param places in rising order. */
function bitsOf(places: number[]): string {
  const bytes = Buffer.alloc(((places.at(-1) ?? 0) >> 3) + 1);
  for (const place of places) bytes[place >> 3] = at(bytes, place >> 3) | (1 << (place & 7));
  return bytes.toString('base64url');
}

function placesIn(bits: string): number[] {
  const places: number[] = [];
  Buffer.from(bits, 'base64url').forEach((byte, index) => {
    for (let bit = 0; byte >> bit; bit++) if (byte & (1 << bit)) places.push(8 * index + bit);
  });
  return places;
}
