/** Has the processes and threads that a span starts load the recorder, whatever environment they are given. */

import type { ChildProcess } from 'node:child_process';
import { LOG_FOLDER, withPreload } from '@ctxgraph/model';
import { intercept } from './wrap';

const PARENT = 'CTX_RECORD_PARENT';

type Environment = Record<string, string | undefined>;

/** The span that started this process or thread, unless that belongs to another run. */
export function inheritedSpan(folder: string): string | undefined {
  const given = process.env[PARENT];
  return given?.startsWith(folder) ? given.slice(folder.length) : undefined;
}

export class Children {
  /** Matches the script of a process that is the runner's own, and follows its tests by itself. */
  ofRunner: RegExp | undefined;
  #span: string | undefined;
  #started: ChildProcess[] = [];

  /** Libraries keep the functions that they find, so make this before they load. */
  constructor(private readonly folder: string) {
    const processes = process.getBuiltinModule('node:child_process');
    // Every way to start a process without waiting for it ends here.
    intercept(processes.ChildProcess.prototype, ['spawn'], ([options], child) => {
      const { args = [] } = options as { args?: string[] };
      if (this.#span === undefined || args.some((word) => this.ofRunner?.test(word)))
        return undefined;
      this.#started.push(child as ChildProcess);
      const { envPairs = [] } = options as { envPairs?: string[] };
      const given = Object.fromEntries(
        envPairs.map((pair) => pair.split(/(?<=.)=(.*)/s)),
      ) as Environment;
      const pairs = Object.entries(this.#adopting(given)).map((pair) => pair.join('='));
      return [{ ...(options as object), envPairs: pairs }];
    });
    intercept(processes, ['spawnSync', 'execSync', 'execFileSync'], (args) =>
      this.#withOptions(args, Array.isArray(args[1]) || args.length > 2 ? 2 : 1),
    );
    intercept(process.getBuiltinModule('node:worker_threads'), ['Worker'], (args) =>
      this.#withOptions(args, 1),
    );
  }

  adoptFor(span: string): void {
    this.#span = span;
  }

  /** @returns whether a process of the span is still running, and was not told to stop. */
  release(): boolean {
    const started = this.#started.splice(0);
    this.#span = undefined;
    return started.some(
      ({ pid, exitCode, signalCode, killed }) =>
        pid !== undefined && exitCode === null && signalCode === null && !killed,
    );
  }

  #withOptions(args: unknown[], place: number): unknown[] | undefined {
    const options = (args[place] ?? {}) as { env?: Environment | symbol | null };
    if (this.#span === undefined || typeof options !== 'object') return undefined;
    // Such a thread shares our own environment.
    if (typeof options.env === 'symbol') {
      Object.assign(process.env, this.#adopting(process.env));
      return undefined;
    }
    const env = this.#adopting(options.env ?? process.env);
    return [...args.slice(0, place), { ...options, env }];
  }

  #adopting(env: Environment): Environment {
    return {
      ...env,
      NODE_OPTIONS: withPreload(env.NODE_OPTIONS, __filename),
      [LOG_FOLDER]: this.folder,
      [PARENT]: this.folder + String(this.#span),
    };
  }
}
