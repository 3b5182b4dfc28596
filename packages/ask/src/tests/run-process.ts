/** Starts a test command, whose output goes to the user as it comes. */

import type { ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import type { Invocation } from '@ctxgraph/documents';
import type { LineFilter } from '@ctxgraph/graph';
import { at } from '@ctxgraph/workspace';
import spawn from 'cross-spawn';

export interface Ended {
  /** `null` if a signal ended it, or it never started. */
  code: number | null;
  error?: Error;
  /** The standard output and then the standard error, without colours, if they were kept. */
  text: string;
}

export interface Streams {
  /** What gets the standard output. */
  output: NodeJS.WriteStream;
  /** Set to keep the output, which takes the terminal from the command. */
  keep?: { filter: () => LineFilter | undefined } | undefined;
}

/** A daemon that the command leaves behind may hold its output open for good. */
const QUIET_MS = 1000;
/** Strings have a greatest length. Summaries come last, so the start is dropped. */
const MAX_KEPT = 2 ** 27;

export async function runProcess(
  root: string,
  { cwd, env, args }: Invocation,
  { output, keep }: Streams,
): Promise<Ended> {
  // No shell, so names stay data; no standard input, so no runner starts to watch.
  const child = spawn(at(args, 0), args.slice(1), {
    cwd: join(root, cwd),
    env: { ...process.env, ...env },
    stdio: keep ? ['ignore', 'pipe', 'pipe'] : ['ignore', output, 2],
  });
  const ends = [
    relay(child.stdout, output, keep?.filter()),
    relay(child.stderr, process.stderr, keep?.filter()),
  ];
  const ended = await endOf(child);
  const text = stripVTControlCharacters(ends.map((end) => end()).join('\n'));
  return { ...ended, text: text.replace(/\r\n?/g, '\n') };
}

function endOf(child: ChildProcess): Promise<Omit<Ended, 'text'>> {
  return new Promise((resolve) => {
    child.on('error', (error) => {
      resolve({ code: null, error });
    });
    child.on('close', (code) => {
      resolve({ code });
    });
    child.on('exit', () => {
      // What is still in the pipes is read between the timer and the immediate.
      setTimeout(() => {
        setImmediate(() => {
          child.stdout?.destroy();
          child.stderr?.destroy();
        });
      }, QUIET_MS).unref();
    });
  });
}

/** @returns a function that passes on the rest, and gives all that came. */
function relay(from: Readable | null, to: NodeJS.WriteStream, filter?: LineFilter): () => string {
  let [kept, unended] = ['', ''];
  from?.setEncoding('utf8').on('data', (chunk: string) => {
    kept = (kept.length > MAX_KEPT ? kept.slice(MAX_KEPT / 2) : kept) + chunk;
    if (!filter) {
      to.write(chunk);
      return;
    }
    const lines = (unended + chunk).split('\n');
    unended = lines.pop() ?? '';
    to.write(lines.map((line) => filter(`${line}\n`)).join(''));
  });
  return () => {
    if (filter) to.write(filter(unended) + filter(undefined));
    return kept;
  };
}
