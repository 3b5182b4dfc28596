import { execFile, spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { CTX, environment, folderWith } from '@ctxgraph/testing';
import { onTestFinished, vi } from 'vitest';

/** Makes a server die with half of a reply sent, once it has written the session's draft. */
const DIES_IN_REPLY = `
  const { Socket } = require('node:net');
  const write = Socket.prototype.write;
  Socket.prototype.write = function (text, ...rest) {
    if (!String(text).startsWith('{')) return write.call(this, text, ...rest);
    write.call(this, text.slice(0, text.length / 2));
    process.kill(process.pid, 'SIGKILL');
  };`;

export interface Server {
  child: ChildProcessWithoutNullStreams;
  /** Resolves once the process has ended. */
  ended: Promise<unknown>;
}

export interface Answer {
  stdout: string;
  stderr: string;
  /** The id of the process that answered for the hook. */
  server: number | undefined;
}

/** Hooks and servers that have a private folder to themselves, and so meet no other server. */
export class Machine {
  constructor(private readonly temporary = folderWith({})) {}

  sockets(): string[] {
    const home = join(this.temporary, `ctx-${String(process.getuid?.())}`);
    return existsSync(home) ? readdirSync(home).filter((name) => name.endsWith('.sock')) : [];
  }

  async serve(root: string, args = ['mcp'], { diesInReply = false } = {}): Promise<Server> {
    const preload = diesInReply
      ? ['--require', join(folderWith({ 'die.cjs': DIES_IN_REPLY }), 'die.cjs')]
      : [];
    const child = spawn(process.execPath, [...preload, CTX, ...args], {
      cwd: root,
      env: this.#environment(),
    });
    const ended = once(child, 'exit');
    onTestFinished(async () => {
      child.kill('SIGKILL');
      await ended;
    });
    await vi.waitUntil(
      () => this.sockets().some((name) => name.endsWith(`-${String(child.pid)}.sock`)),
      { timeout: 60_000, interval: 20 },
    );
    return { child, ended };
  }

  async hook(event: object, args: string[] = [], env = {}): Promise<Answer> {
    const running = promisify(execFile)(process.execPath, [CTX, 'hook', ...args], {
      env: this.#environment({ CTX_DEBUG: '1', ...env }),
    });
    running.child.stdin?.end(JSON.stringify(event));
    const { stdout, stderr } = await running;
    const server = /answered by .*-(\d+)\.sock/.exec(stderr)?.[1];
    return { stdout, stderr, server: server === undefined ? undefined : Number(server) };
  }

  #environment(extra = {}): NodeJS.ProcessEnv {
    return { ...environment({ TMPDIR: this.temporary, ...extra }), NODE_EXTRA_CA_CERTS: undefined };
  }
}

export function editOf(root: string, path: string, session?: string): object {
  return {
    cwd: root,
    session_id: session,
    hook_event_name: 'PostToolUse',
    tool_name: 'Edit',
    tool_input: { file_path: join(root, path) },
  };
}
