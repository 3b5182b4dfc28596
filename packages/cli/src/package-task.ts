// `ctx task package`, for Turborepo's `command`, which runs without the workspace's binaries on
// its path but can have Node import this.
import { loadProgram } from './start/load-program';

const args = ['task', 'package'];
void loadProgram(args)
  .then(({ main }) => main(args))
  .then((code) => {
    process.exitCode = code;
  });
