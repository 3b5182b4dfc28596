#!/usr/bin/env node
import { main } from './main';

// `ctx graph --json | head` closes the pipe, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});

// Once nothing is left to do, taking the heap apart would only keep the caller waiting.
process.on('beforeExit', () => process.exit());
