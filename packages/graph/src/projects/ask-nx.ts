import { fork } from 'node:child_process';
import { InputError } from '@ctxgraph/workspace';
import type { NxGraph } from './nx-api';
import type { NxAnswer } from './nx-process';

/**
 * Gets Nx's project graph from a child process. Nx fixes its workspace root when it loads, and
 * its plugins print and exit as they please.
 */
export function askNx(root: string): Promise<NxGraph> {
  const child = fork(new URL('./nx-process.js', import.meta.url), {
    cwd: root,
    // A daemon would outlive the command, or the agent's hook.
    env: { ...process.env, NX_DAEMON: 'false', NX_WORKSPACE_ROOT_PATH: root },
    execArgv: [],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let printed = '';
  child.stderr?.on('data', (chunk: Buffer) => (printed += chunk.toString()));

  return new Promise((resolve, reject) => {
    const fail = (cause: string): void => {
      const advice = 'Run "nx show projects --verbose" to see more.';
      reject(new InputError(`Nx could not build its project graph. ${advice}\n${cause}`.trim()));
    };
    child.on('message', (answer: NxAnswer) => {
      if ('graph' in answer) resolve(answer.graph);
      else fail(answer.error);
    });
    child.on('error', reject);
    child.on('close', () => {
      fail(printed);
    });
  });
}
