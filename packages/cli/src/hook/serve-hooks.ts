/** The server's side of the [protocol](./protocol.ts). */

import { rmSync } from 'node:fs';
import type { Socket } from 'node:net';
import { hasCode, isTrusted, messageOf } from '@ctxgraph/workspace';
import { debug } from '../debug';
import { loadGraphQuietly } from '../load-graph';
import { holdListing, inTurn } from '../turns';
import { listen } from './listen';
import { receiver, send, STARTED, type Reply, type Request } from './protocol';
import { differenceFrom } from './surroundings';

/** A hook that has not taken its reply by then finds no draft, and works alone. */
const TAKING_MS = 2000;

/** Answers this workspace's hooks for as long as something else keeps the process alive. */
export async function serveHooks(root: string): Promise<void> {
  if (!isTrusted()) return;
  try {
    await listen(root, (socket) => {
      converse(root, socket)
        .catch(debug)
        .finally(() => socket.destroy());
    });
  } catch (error) {
    debug(`ctx: hooks will work alone. ${String(error)}`);
  }
}

async function converse(root: string, socket: Socket): Promise<void> {
  const closed = new Promise((resolve) => socket.once('close', resolve));
  socket.on('error', (error) => {
    debug(hasCode(error, 'EPIPE', 'ECONNRESET') ? 'ctx: a hook gave up waiting.' : error);
  });
  const receive = receiver(socket);
  const request = (await receive()) as Request;
  await inTurn(async () => {
    // The hook has given up waiting.
    if (!socket.writable) return;
    send(socket, STARTED);
    const reply = await replyTo(root, request);
    send(socket, reply);
    if (!('draft' in reply) || !reply.draft) return;
    // The turn lasts until the record is in place, so that the session's next hook reads it.
    const timer = setTimeout(() => socket.destroy(), TAKING_MS);
    await closed;
    clearTimeout(timer);
    rmSync(reply.draft.path, { force: true });
  });
  await closed;
}

async function replyTo(root: string, request: Request): Promise<Reply> {
  try {
    const declined = differenceFrom(root, request);
    if (declined !== undefined) return { declined };
    await holdListing(root);
    const { answerHook } = await import('./answer-hook');
    const { answer, session } = await answerHook(request.call, loadGraphQuietly);
    return { answer, draft: session?.saveDraft() };
  } catch (error) {
    return { declined: messageOf(error) };
  }
}
