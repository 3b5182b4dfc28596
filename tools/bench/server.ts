import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { CTX } from '../product';

export interface Server {
  /** @returns the server's peak memory in MB. */
  stop: () => Promise<number>;
}

/** Starts `ctx mcp`, and waits until it answers. */
export async function startServer(cwd: string, env: NodeJS.ProcessEnv): Promise<Server> {
  const child = spawn(process.execPath, [CTX, 'mcp'], { cwd, env });
  const errors = text(child.stderr);
  child.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'ping' })}\n`);
  await once(child.stdout, 'data');
  return {
    async stop() {
      child.stdin.end();
      const peaks = [...(await errors).matchAll(/^peak (\d+)$/gm)];
      return Math.max(...peaks.map(([, kb]) => Number(kb) / 1024));
    },
  };
}
