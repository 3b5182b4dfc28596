import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  CTX,
  folderWith,
  linkTo,
  monorepo,
  read,
  repositoryWith,
  run,
  succeed,
  write,
} from '@ctxgraph/testing';
import { contentAt } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';

const LIB = 'packages/lib/src/index.ts';

function setUp(programs = {}) {
  const root = repositoryWith(
    monorepo(
      { app: {}, lib: {} },
      {
        'AGENTS.md': 'Never round twice.',
        '.env': 'A=1',
        [LIB]: 'export const a = 1;\n',
        'packages/lib/src/a.test.ts': "import '.';",
        'packages/app/src/index.ts': "import { a } from 'lib';",
      },
    ),
  );
  write(root, { [LIB]: 'export const b = 1;\n', '.env': 'A=hush' });
  const bin = folderWith({
    ...Object.fromEntries(
      Object.entries(programs).map(([name, body]) => [name, `#!/bin/sh\n${body}\n`]),
    ),
    ...Object.fromEntries(
      ['git', 'cat', 'sleep'].map((name) => [
        name,
        linkTo(succeed(root, ['sh', '-c', `command -v ${name}`]).trim()),
      ]),
    ),
  });
  for (const name of Object.keys(programs)) chmodSync(join(bin, name), 0o755);
  // No agent of this machine can be found.
  const review = (...args) =>
    run(root, [process.execPath, CTX, 'review', ...args], { env: { PATH: bin } });
  return { root, review };
}

test('each peer gets the change on its input, without secrets, and its answer is labelled', () => {
  const { root, review } = setUp({ codex: 'echo "$@"; cat', claude: 'echo Fine' });
  const { status, stdout } = review(
    '--with',
    'codex,claude',
    '--model',
    'm',
    'Is $(touch x) right?',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^## Codex\n\nexec --sandbox read-only .* --model m -\n[^]*Is \$\(touch x\) right\?[^]*## Claude Code\n\nFine/,
  );
  for (const part of ['+export const b', `Breaking: ${LIB}#a`, 'Never round twice.', 'a.test.ts'])
    expect(stdout).toContain(part);
  expect([stdout.includes('hush'), existsSync(join(root, 'x'))]).toEqual([false, false]);
});

test('--dry-run needs no peer, and keeps to the budget', () => {
  const { stdout } = setUp().review(
    '--with',
    'gemini',
    '--role',
    'verify',
    '--budget',
    '400',
    '--dry-run',
  );
  const [, text] = /^\$ gemini --policy \S+\n\n(Check whether[^]*)/.exec(stdout);
  expect(text.length / 3.5).toBeLessThanOrEqual(400);
});

test.each([
  [['--with', 'gemini'], 2, 'npm install -g @google/gemini-cli'],
  [['--with', 'codx'], 2, 'Did you mean "codex"?'],
  [['--with', 'codex', '--file', '.env'], 2, 'may hold secrets'],
  [['--with', 'codex', '--budget', '10'], 2, 'here at least'],
  [['--with', 'codex'], 1, 'Codex failed: it exited with 3.\nNot logged in'],
])('%j exits %i', (args, status, message) => {
  const { review } = setUp({ codex: 'echo Not logged in >&2; exit 3' });
  expect(review(...args)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test('--timeout ends the peer and its children', async () => {
  const { root, review } = setUp({ codex: 'sleep 300 & echo $! > child; wait' });
  expect(review('--with', 'codex', '--timeout', '1')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('in 1 s'),
  });
  await expect
    .poll(() => contentAt(`/proc/${read(root, 'child').trim()}/cmdline`, 'ESRCH')?.length ?? 0)
    .toBe(0);
});
