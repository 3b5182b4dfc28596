/** A server's socket, from its making to its removal. */

import { once } from 'node:events';
import { readdirSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { isRunning, privateFolder } from '@ctxgraph/workspace';
import { debug } from '../debug';
import { SOCKET_NAME, socketPrefix, withAddress } from './protocol';

/** Each server has a socket of its own, so several need not agree on anything. */
export async function listen(root: string, onConnection: (socket: Socket) => void): Promise<void> {
  const home = privateFolder();
  removeDeadSockets(home);
  const path = join(home, `${socketPrefix(root)}${process.pid}.sock`);
  const server = createServer((socket) => {
    onConnection(socket.unref());
  });
  withAddress(path, (address) => server.listen(address));
  await once(server.unref(), 'listening');
  server.on('error', debug);
  removeAtExit(path);
}

/** A killed server leaves its socket, perhaps under the id that this process has now. */
function removeDeadSockets(home: string): void {
  for (const name of readdirSync(home)) {
    const owner = Number(SOCKET_NAME.exec(name)?.[1]);
    if (owner === process.pid || (owner > 0 && !isRunning(owner)))
      rmSync(join(home, name), { force: true });
  }
}

function removeAtExit(path: string): void {
  const remove = (): void => {
    rmSync(path, { force: true });
  };
  process.once('exit', remove);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.once(signal, () => {
      remove();
      // With this listener gone, the signal ends the process as it would have.
      process.kill(process.pid, signal);
    });
}
