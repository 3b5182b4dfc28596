/** Runs commands in a checkout with files changed, and puts those files back however the run ends. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { delimiter, join } from 'node:path';
import { git, hasCode } from '@ctxgraph/workspace';

export interface Ending {
  status: 'passed' | 'failed' | 'timed out';
  /** The end of what it printed. */
  output: string;
}

const KEPT_OUTPUT = 2000;

/** `npm run` puts our own runners on the path, where they would stand in for any that the checkout lacks. */
const PATH = process.env.PATH?.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);

export class Checkout {
  private group: number | undefined;
  private restore: (() => void) | undefined;

  constructor(
    private readonly root: string,
    private readonly seconds: number,
  ) {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
      process.on(signal, () => process.exit(128 + constants.signals[signal]));
    process.on('exit', () => {
      this.restore?.();
      this.stop();
    });
  }

  /** What git would show as changed or new. */
  changes(): string {
    return git(this.root, 'status', '--porcelain', '--untracked-files=normal').toString().trimEnd();
  }

  async run(command: string): Promise<Ending> {
    // A process group of its own lets the runner's workers be stopped with it.
    const child = spawn(command, {
      cwd: this.root,
      env: { ...process.env, PATH },
      shell: true,
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    this.group = child.pid;
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (chunk) => (output = (output + String(chunk)).slice(-KEPT_OUTPUT)));
    const deadline = AbortSignal.timeout(this.seconds * 1000);
    deadline.onabort = () => {
      this.stop();
    };
    await once(child, 'close');
    deadline.onabort = null;
    this.group = undefined;
    if (deadline.aborted) return { status: 'timed out', output };
    return { status: child.exitCode === 0 ? 'passed' : 'failed', output };
  }

  withText<T>(path: string, text: string, work: () => Promise<T>): Promise<T> {
    return this.withTexts(new Map([[path, text]]), work);
  }

  async withTexts<T>(texts: Map<string, string>, work: () => Promise<T>): Promise<T> {
    const sound = [...texts.keys()]
      .map((path) => join(this.root, path))
      .map((file) => ({ file, bytes: readFileSync(file) }));
    this.restore = () => {
      for (const { file, bytes } of sound) writeFileSync(file, bytes);
    };
    try {
      for (const [path, text] of texts) writeFileSync(join(this.root, path), text);
      return await work();
    } finally {
      this.restore();
      this.restore = undefined;
    }
  }

  private stop(): void {
    if (this.group === undefined) return;
    try {
      process.kill(-this.group, 'SIGKILL');
    } catch (error) {
      if (!hasCode(error, 'ESRCH')) throw error;
    }
  }
}
