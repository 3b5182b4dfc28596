#!/usr/bin/env node
import { loadProgram } from './start/load-program';

// `ctx graph --json | head` closes the pipe, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const args = process.argv.slice(2);
void loadProgram(args)
  .then(({ main }) => main(args))
  .then((code) => {
    process.exitCode = code;
  });

// Once nothing is left to do, taking the heap apart would only keep the caller waiting.
process.on('beforeExit', () => process.exit());
