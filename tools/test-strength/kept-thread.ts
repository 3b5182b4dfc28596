/**
 * A Vitest pool whose one thread outlives each run. Starting a thread and loading our dependencies
 * takes many times as long as the tests of one mutant. Our own modules still load anew in each
 * run, since they are bundled into the test file.
 */

import { EventEmitter } from 'node:events';
import {
  ThreadsPoolWorker,
  type PoolOptions,
  type PoolRunnerInitializer,
  type PoolWorker,
} from 'vitest/node';

let thread: ThreadsPoolWorker | undefined;
/** Passes the thread's events to the run at hand. */
let events = new EventEmitter();

function createPoolWorker(options: PoolOptions): PoolWorker {
  const isFirst = thread === undefined;
  const kept = (thread ??= new ThreadsPoolWorker(options));
  const own = (events = new EventEmitter());
  const reply = (type: string): void => {
    setImmediate(() => own.emit('message', { type, __vitest_worker_response__: true }));
  };
  return {
    name: keptThread.name,
    on: (event, listener) => void own.on(event, listener),
    off: (event, listener) => void own.off(event, listener),
    deserialize: (data) => data,
    async start() {
      if (!isFirst) return;
      await kept.start();
      for (const event of ['message', 'error', 'exit'])
        kept.on(event, (data: unknown) => events.emit(event, data));
    },
    stop: () => Promise.resolve(),
    send(message) {
      if (message.type === 'stop') reply('stopped');
      else if (message.type === 'start' && !isFirst) reply('started');
      else if (message.type === 'run') {
        // A thread gets the config only at its start, and each mutant has its own filter of tests.
        const context = { ...message.context, config: options.project.serializedConfig };
        kept.send({ ...message, context });
      } else kept.send(message);
    },
  };
}

export const keptThread: PoolRunnerInitializer = { name: 'kept-thread', createPoolWorker };
