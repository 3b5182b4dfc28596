// Preloaded into ctx: kills it just before its Nth change to the disk or start of git.
/* global process */
const childProcess = process.getBuiltinModule('node:child_process');
const fs = process.getBuiltinModule('node:fs');

let left = Number(process.env.KILL_AFTER);
for (const [module, names] of [
  [fs, ['writeFileSync', 'renameSync', 'rmSync', 'symlinkSync', 'chmodSync', 'mkdirSync']],
  [childProcess, ['execFileSync']],
]) {
  for (const name of names) {
    const original = module[name];
    module[name] = (...args) => {
      if (left-- === 0) process.kill(process.pid, 'SIGKILL');
      return original(...args);
    };
  }
}
