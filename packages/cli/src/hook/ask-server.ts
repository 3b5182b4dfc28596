/** The hook's side of the [protocol](./protocol.ts). It runs before any command is loaded. */

import { readdirSync, realpathSync, renameSync } from 'node:fs';
import { connect } from 'node:net';
import { dirname, join, resolve } from 'node:path';
import type { HookCall } from '@ctxgraph/agents';
import { privateFolder } from '@ctxgraph/workspace';
import { debug } from '../debug';
import {
  identityOf,
  receiver,
  send,
  SOCKET_NAME,
  socketPrefix,
  THIS_BUILD,
  withAddress,
  type Reply,
  type Request,
  type Served,
} from './protocol';

/** A server that does not start within this time is stopped, or busy with something long. */
const START_MS = 2000;
/** Agents give the hook 30 s, of which some must be left to work alone. */
const ANSWER_MS = 20_000;

class Timeout extends Error {}

/** @returns `undefined` if the hook has to work alone. Nothing has been recorded then. */
export async function askServer(call: HookCall): Promise<Served | undefined> {
  try {
    const cwd = resolve(call.cwd);
    for (const path of socketsAround(cwd)) {
      const request = { build: THIS_BUILD, call: { ...call, cwd }, folder: identityOf(cwd) };
      try {
        return await ask(path, { ...request, env: process.env });
      } catch (error) {
        if (error instanceof Timeout) throw error;
        debug(`ctx hook: no answer from ${path}. ${String(error)}`);
      }
    }
  } catch (error) {
    debug(`ctx hook: no server answered. ${String(error)}`);
  }
  return undefined;
}

/** The sockets for the nearest folder that has any. The order is fixed, so one server stays warm. */
function socketsAround(cwd: string): string[] {
  const home = privateFolder();
  const names = readdirSync(home).filter((name) => SOCKET_NAME.test(name));
  for (let folder = realpathSync.native(cwd); ; folder = dirname(folder)) {
    const prefix = socketPrefix(folder);
    const found = names.filter((name) => name.startsWith(prefix));
    if (found.length > 0 || dirname(folder) === folder)
      return found.sort().map((name) => join(home, name));
  }
}

async function ask(path: string, request: Request): Promise<Served> {
  const socket = withAddress(path, (address) => connect(address));
  const receive = receiver(socket);
  const within = async (ms: number): Promise<unknown> => {
    const timer = setTimeout(() => socket.destroy(new Timeout(`It took over ${ms} ms.`)), ms);
    try {
      return await receive();
    } finally {
      clearTimeout(timer);
    }
  };
  try {
    send(socket, request);
    await within(START_MS);
    const reply = (await within(ANSWER_MS)) as Reply;
    if ('declined' in reply) throw new Error(reply.declined);
    if (reply.draft) renameSync(reply.draft.path, reply.draft.finalPath);
    debug(`ctx hook: answered by ${path}`);
    return reply;
  } finally {
    socket.destroy();
  }
}
