/** A Vitest worker names its test file in a global, and reports to the main process through `rpc` there. */

import type { Recorder } from '../recorder';
import { followCompiling } from './compiling';

interface WorkerState {
  filepath?: string;
  rpc: Record<string, unknown>;
  config?: { isolate?: boolean; inspector?: { openInMainProcess?: boolean } };
}

type TaskUpdate = [id: string, result?: { state?: string }];

export function followVitest(recorder: Recorder): object {
  let lastGlobal: unknown = globalThis;
  const lastFiles = new WeakMap<WorkerState, string>();
  // The first module that a worker compiles for a test file is that file, or its setup.
  followCompiling(recorder, (global) => {
    const state = (Object(global) as { __vitest_worker__?: WorkerState }).__vitest_worker__;
    if (state?.filepath === undefined || lastFiles.get(state) === state.filepath) return;
    if (!lastFiles.has(state)) followReports(state, recorder);
    // Vitest 5 hands a worker source maps only where it expects a debugger.
    if (state.config?.inspector) state.config.inspector.openInMainProcess = true;
    lastFiles.set(state, state.filepath);
    const modules = state.config?.isolate === false ? 'shared' : 'own';
    // A pool of contexts gives each test file its own, unless it has only one worker.
    recorder.open({ test: state.filepath }, global === lastGlobal ? modules : 'fresh');
    lastGlobal = global;
  });
  // A reporter that reports nothing.
  return function reporter(): void {};
}

/** The worker is killed soon after its last report, so the span must close before that is sent. */
function followReports(state: WorkerState, recorder: Recorder): void {
  let files: string[] = [];
  const listeners: Record<string, (first: never) => void> = {
    onCollected(collected: { id: string }[]) {
      files = collected.map(({ id }) => id);
      // Without isolation, what ran while loading also counts for later test files.
      recorder.slice();
    },
    onTaskUpdate(updates: TaskUpdate[]) {
      const isDone = ([id, result]: TaskUpdate): boolean =>
        files.includes(id) && /^(pass|fail|skip|todo)$/.test(result?.state ?? '');
      if (updates.some(isDone)) recorder.close();
    },
  };
  state.rpc = new Proxy(state.rpc, {
    get(rpc, name: string) {
      const send = rpc[name];
      if (!Object.hasOwn(listeners, name)) return send;
      return new Proxy(send as (...args: unknown[]) => unknown, {
        apply(target, self, args: never[]) {
          listeners[name]?.(args[0] as never);
          return Reflect.apply(target, self, args);
        },
      });
    },
  });
}
