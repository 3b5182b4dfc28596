#!/usr/bin/env node
import type { ExitCode } from './exit-codes';
import { askServer } from './hook/ask-server';
import { plainHookOptions } from './hook/read-call';
import { runHook } from './hook/run-hook';
import { loadProgram } from './start/load-program';

// `ctx graph --json | head` closes the pipe, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void start(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});

// Once nothing is left to do, taking the heap apart would only keep the caller waiting.
process.on('beforeExit', () => process.exit());

/** A hook that a server answers loads nothing beyond this file. */
async function start(args: string[]): Promise<ExitCode> {
  const options = plainHookOptions(args);
  if (!options) return (await loadProgram(args)).main(args);
  return runHook(options, async (call) => {
    const served = await askServer(call);
    return served ? served.answer : (await loadProgram(args)).answerAlone(call);
  });
}
