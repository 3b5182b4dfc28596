/** Records a process or thread that a test started, for as long as it lives. */

import { isMainThread } from 'node:worker_threads';
import type { Recorder } from './recorder';
import { intercept } from './wrap';

const STOP_SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP'] as const;

export function recordChild(recorder: Recorder, parent: string): void {
  let isAnnounced = false;
  const announce = (): void => {
    if (!isAnnounced) recorder.announce({ parent }, 'own');
    isAnnounced = true;
  };
  recorder.watch({ parent }, 'own');
  // A helper such as a compiler's service is killed unasked, and has run nothing of the workspace.
  recorder.coverage.beforeOwnCode(() => {
    announce();
    // With a listener, a signal no longer stops a script that never yields.
    if (isMainThread) setImmediate(closeOnSignals, recorder).unref();
  });
  recorder.closeAtExit(announce);
}

/** A test stops its server with a signal, after which Node emits no `exit`. */
function closeOnSignals(recorder: Recorder): void {
  for (const signal of STOP_SIGNALS)
    process.prependOnceListener(signal, () => {
      if (process.listenerCount(signal) > 0) {
        closeBeforeKill(recorder);
        return;
      }
      recorder.close();
      process.kill(process.pid, signal);
    });
}

/** A program that cleans up after a signal often sends it to itself again. */
function closeBeforeKill(recorder: Recorder): void {
  intercept(process, ['kill'], ([pid, signal]): undefined => {
    if (pid === process.pid && signal !== 0) recorder.close();
  });
}
