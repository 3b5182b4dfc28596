#!/usr/bin/env node
// Committed and not built, so that the command exists even where an install skipped the build.
// Importing one of Node's modules loads all of its lazy parts, and `getBuiltinModule` does not.
const { existsSync } = process.getBuiltinModule('node:fs');

if (existsSync(`${import.meta.dirname}/../dist/ctx.js`)) {
  await import('../dist/ctx.js');
} else {
  process.stderr.write(
    'error: This install of ctx has no dist/ folder: it came from a git URL or a clone, and the package manager did not build it.\n' +
      'Run `npm ci && npm pack` in a clone of ctxgraph, and install ctx@<that tarball> in its place.\n',
  );
  process.exitCode = 2;
}
