/** Runs in the network namespace: serves the mock, runs one command, and prints what both saw. */

import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { mockModel, type Call } from './mock-model';

export interface Job {
  command: string[];
  cwd: string;
  /** The command's whole environment. */
  env: Record<string, string>;
  port: number;
  script: Call[];
}

export interface Seen {
  status: number | null;
  output: string;
  requests: string[];
}

const job = JSON.parse(await text(process.stdin)) as Job;
const seen: Seen = { status: null, output: '', requests: [] };
mockModel(job.script, seen.requests).listen(job.port, '127.0.0.1', () => {
  const [program = '', ...args] = job.command;
  const child = spawn(program, args, {
    cwd: job.cwd,
    env: job.env,
    timeout: 100_000,
    killSignal: 'SIGKILL',
  });
  child.stdin.end();
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk: Buffer) => (seen.output += chunk.toString()));
  child.on('exit', (status) => {
    // Its last output may still be on the way.
    setTimeout(
      () => process.stdout.write(JSON.stringify({ ...seen, status }), () => process.exit(0)),
      100,
    );
  });
});
