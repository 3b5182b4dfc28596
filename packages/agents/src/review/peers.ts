/** Another agent's command line, started so that it can only read. No shell is involved. */

import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { didYouMean, hasCode, InputError } from '@ctxgraph/workspace';
import spawn from 'cross-spawn';
import type { Agent, Peer, PeerCall } from '../agent/agent';
import { AGENTS } from '../clients/list';

export interface PeerRun extends PeerCall {
  title: string;
  program: string;
}

export type PeerAnswer = { title: string } & ({ text: string } | { problem: string });

export const PEERS = AGENTS.filter(({ peer }) => peer).map(({ name }) => name);

export function peerNamed(name: string): Agent & { peer: Peer } {
  const agent = AGENTS.find((each) => each.name === name);
  if (agent?.peer) return { ...agent, peer: agent.peer };
  throw new InputError(
    `Unknown peer "${name}". Choose from ${PEERS.join(', ')}.${didYouMean(name, PEERS)}`,
  );
}

export function checkInstalled({
  title,
  peer: { program, install },
}: Agent & { peer: Peer }): void {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  const isThere = (process.env.PATH ?? '')
    .split(delimiter)
    .some((folder) => endings.some((ending) => existsSync(join(folder, program + ending))));
  if (!isThere)
    throw new InputError(
      `${title} is not installed: there is no "${program}" on the PATH. To install it: ${install}`,
    );
}

export function askPeer(
  { title, program, args, env, files = {}, cwd }: PeerRun,
  root: string,
  input: string,
  seconds: number,
): Promise<PeerAnswer> {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  const folder = cwd ?? root;
  // In a group of its own, so that its children can be ended with it.
  const child = spawn(program, args, {
    cwd: folder,
    env: { ...process.env, PWD: folder, ...env },
    detached: process.platform !== 'win32',
  });
  const printed = { out: '', error: '' };
  child.stdout?.setEncoding('utf8').on('data', (chunk: string) => (printed.out += chunk));
  child.stderr?.setEncoding('utf8').on('data', (chunk: string) => (printed.error += chunk));
  // A peer that ends without reading says why through its exit code.
  child.stdin?.on('error', (error) => {
    if (!hasCode(error, 'EPIPE', 'EOF')) printed.error += error.message;
  });
  child.stdin?.end(input);

  return new Promise((settle) => {
    const finish = (outcome: { text: string } | { problem: string }): void => {
      clearTimeout(timer);
      for (const signal of SIGNALS) process.off(signal, interrupt);
      endGroup(child.pid);
      for (const stream of [child.stdout, child.stderr]) stream?.destroy();
      settle({ title, ...outcome });
    };
    const interrupt = (): void => {
      finish({ problem: 'it was interrupted.' });
    };
    const timer = setTimeout(() => {
      finish({ problem: `it gave no answer in ${seconds} s, and was ended.` });
    }, seconds * 1000);
    for (const signal of SIGNALS) process.on(signal, interrupt);
    child.on('error', (error) => {
      finish({ problem: error.message });
    });
    // What it left running would hold its output open.
    child.on('exit', () => {
      endGroup(child.pid);
    });
    child.on('close', (status) => {
      const [text, error] = [printed.out.trim(), printed.error.trim()];
      if (status === 0 && text !== '') finish({ text });
      else
        finish({
          problem:
            `it ${status === 0 ? 'printed no answer' : `exited with ${String(status)}`}.\n${[error, text].filter(Boolean).join('\n')}`.trim(),
        });
    });
  });
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function endGroup(pid: number | undefined): void {
  if (pid === undefined) return;
  try {
    if (process.platform === 'win32') spawn.sync('taskkill', ['/pid', String(pid), '/t', '/f']);
    else process.kill(-pid, 'SIGKILL');
  } catch (error) {
    if (!hasCode(error, 'ESRCH', 'EPERM')) throw error;
  }
}
