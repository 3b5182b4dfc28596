/**
 * How a hook asks a running `ctx mcp` or `ctx index --watch`. Each message is a line of JSON:
 *
 *     hook    Request
 *     server  "started"     when the request's turn has come
 *     server  Reply
 *     hook    closes, once it has recorded what the session is told
 */

import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Socket } from 'node:net';
import type { Draft, HookCall } from '@ctxgraph/agents';
import { BUILD } from '@ctxgraph/workspace';

export interface Request {
  build: string;
  /** With an absolute `cwd`. */
  call: HookCall;
  /** The {@link identityOf} that folder. */
  folder: string;
  env: NodeJS.ProcessEnv;
}

export interface Served {
  answer?: object | undefined;
  /** The session's record after this answer, which counts only once the hook has renamed it. */
  draft?: Draft | undefined;
}

export type Reply = Served | { declined: string };

export const STARTED = 'started';
export const THIS_BUILD = `${BUILD} on Node ${process.version}`;
export const SOCKET_NAME = /^\w+-(\d+)\.sock$/;

/** The least that a system allows. Node would cut a longer path short without a word. */
const MAX_ADDRESS_BYTES = 103;

/**
 * How the names of a workspace's sockets start. The hash is FNV-1a, since `node:crypto` is slow to
 * load. A collision does no harm: the server checks the build and the workspace.
 */
export function socketPrefix(root: string): string {
  const hash = Buffer.from(THIS_BUILD + root).reduce(
    (sum, byte) => Math.imul(sum ^ byte, 0x01000193),
    0x811c9dc5,
  );
  return `${(hash >>> 0).toString(36)}-`;
}

/** @param use binds or connects, which Node does before it returns. */
export function withAddress<T>(path: string, use: (address: string) => T): T {
  if (Buffer.byteLength(path) <= MAX_ADDRESS_BYTES) return use(path);
  const cwd = process.cwd();
  process.chdir(dirname(path));
  try {
    return use(`./${basename(path)}`);
  } finally {
    process.chdir(cwd);
  }
}

/** Two containers may share their temporary files, and have different folders at one path. */
export function identityOf(folder: string): string {
  const { dev, ino } = statSync(folder, { bigint: true });
  return `${dev}:${ino}`;
}

export function send(socket: Socket, message: Request | Reply | typeof STARTED): void {
  socket.write(`${JSON.stringify(message)}\n`);
}

/** @returns a function that waits for the next message, and fails if the connection ends first. */
export function receiver(socket: Socket): () => Promise<unknown> {
  const chunks = socket.setEncoding('utf8')[Symbol.asyncIterator]() as AsyncIterator<string, void>;
  let rest = '';
  return async () => {
    const parts: string[] = [];
    while (!rest.includes('\n')) {
      parts.push(rest);
      const next = await chunks.next();
      if (next.done) throw new Error('The connection ended before the message did.');
      rest = next.value;
    }
    const end = rest.indexOf('\n');
    parts.push(rest.slice(0, end));
    rest = rest.slice(end + 1);
    return JSON.parse(parts.join('')) as unknown;
  };
}
