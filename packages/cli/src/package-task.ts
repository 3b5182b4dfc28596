// `ctx task package`, for Turborepo's `command`, which runs without the workspace's binaries on
// its path but can have Node import this.
import { main } from './main';

void main(['task', 'package']).then((code) => {
  process.exitCode = code;
});
