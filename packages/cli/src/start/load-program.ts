/** Loads the commands, from V8's code cache where there is one. */

import { Script } from 'node:vm';
import type { HookCall } from '@ctxgraph/agents';
import { EXIT, type ExitCode } from '../exit-codes';
import { chunkImporter, type Compile } from './chunks';
import { CodeCache } from './code-cache';

/** What `dist/program.js` offers. */
export interface Program {
  main: (args: string[]) => Promise<ExitCode>;
  answerAlone: (call: HookCall) => Promise<object | undefined>;
  restoreEngine: () => void;
}

/** A process that lives longer has dropped the bytecode that it needed only to start. */
const SHORT_RUN_SECONDS = 60;

export async function loadProgram(args: string[]): Promise<Program> {
  if (args.includes('--untrusted'))
    return importProgram((filename, source) => new Script(source, { filename }));

  const cache = new CodeCache(`ctx ${/^[a-z]+$/.exec(args[0] ?? '')?.[0] ?? ''}`);
  const program = await importProgram((filename, source) => cache.compile(filename, source));
  process.once('exit', (code) => {
    if (code === EXIT.usage || process.uptime() > SHORT_RUN_SECONDS) return;
    // Some chunks were compiled after the engine was tuned, and some before.
    cache.save();
    program.restoreEngine();
    cache.save();
  });
  return program;
}

async function importProgram(compile: Compile): Promise<Program> {
  return ((await chunkImporter(compile)('./program.js')) as { default: Program }).default;
}
