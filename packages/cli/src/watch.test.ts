import { spawn } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { CTX, environment, folderWith, monorepo, read, write } from '@ctxgraph/testing';
import { expect, onTestFinished, test, vi } from 'vitest';

test('--watch outlives an error, and rewrites only what a change affects', async () => {
  const root = folderWith(
    monorepo({ app: {}, lib: {}, idle: {} }, { 'packages/lib/src/index.ts': '' }),
  );
  const child = spawn(process.execPath, [CTX, 'index', '--watch'], {
    cwd: root,
    env: environment(),
  });
  onTestFinished(() => child.kill());
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  const until = (check) => vi.waitFor(check, { timeout: 60_000 });

  await until(() => expect(errors).toContain('Watching'));
  const idle = () => statSync(join(root, 'packages/idle/INDEX.md')).mtimeMs;
  const before = idle();
  write(root, { 'ctx.config.yaml': 'nope: 1' });
  await until(() => expect(errors).toContain('ctx.config.yaml:1'));
  write(root, { 'ctx.config.yaml': null, 'packages/app/src/new/a.ts': "import 'lib';" });
  await until(() => expect(read(root, 'packages/lib/AGENTS.md')).toContain('(fan-in 1)'));
  expect(idle()).toBe(before);
});
