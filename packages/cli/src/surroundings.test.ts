import { join } from 'node:path';
import {
  commitAll,
  CTX,
  ctx,
  documents,
  folderWith,
  git,
  linkTo,
  monorepo,
  read,
  repositoryWith,
  run,
  write,
} from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const FILE = 'packages/lib/src/index.ts';
const TREE = monorepo(
  { app: {}, lib: {} },
  {
    [FILE]: 'export const one = 1;',
    'packages/app/src/é b.ts': "import { one } from 'lib';",
    'packages/app/src/a.test.ts': "import './é b';",
  },
);

const PLACES = {
  'no git': () => folderWith(TREE),
  'no commits yet': () => {
    const root = folderWith(TREE);
    git(root, 'init', '--quiet');
    return root;
  },
  'a shallow clone': () => {
    const origin = repositoryWith(TREE);
    commitAll(origin);
    const root = folderWith({});
    git(root, 'clone', '--quiet', '--depth=1', `file://${origin}`, '.');
    return root;
  },
  'a worktree': () => {
    const root = join(folderWith({}), 'other');
    git(repositoryWith(TREE), 'worktree', 'add', '--quiet', root);
    return root;
  },
  'a package that is a submodule': () => {
    const root = repositoryWith(TREE);
    const lib = repositoryWith({
      'package.json': TREE['packages/lib/package.json'],
      'src/index.ts': TREE[FILE],
    });
    git(root, 'rm', '--quiet', '-r', 'packages/lib');
    git(
      root,
      '-c',
      'protocol.file.allow=always',
      'submodule',
      '--quiet',
      'add',
      lib,
      'packages/lib',
    );
    commitAll(root);
    return root;
  },
  'a subfolder of the repository': () => {
    const top = repositoryWith({});
    write(join(top, 'js côde'), TREE);
    commitAll(top);
    return join(top, 'js côde');
  },
};

test.each(Object.entries(PLACES))('%s gives the same documents and answers', (_, make) => {
  const [plain, root] = [repositoryWith(TREE), make()];
  for (const command of [['index'], ['tests', FILE], ['check']])
    expect(ctx(root, ...command)).toEqual({ ...ctx(plain, ...command), status: 0 });
  expect(documents(root)).toEqual(documents(plain));
  expect(ctx(root, 'impact', FILE)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('é b.ts'),
  });
});

test('a closed output pipe stops no write, and prints no error', () => {
  const root = repositoryWith(TREE);
  const script = 'set -o pipefail; "$0" "$1" index | true';
  expect(run(root, ['bash', '-c', script, process.execPath, CTX])).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(ctx(root, 'index', '--check').status).toBe(0);
});

test.each([
  ['200,000 brackets', `x = ${'['.repeat(200_000)}${']'.repeat(200_000)}`, 'nested too deeply'],
  [
    '8,000 type arguments',
    `type X = ${'A<1,'.repeat(8000)}1${'>'.repeat(8000)}`,
    'nested too deeply',
  ],
  ['200,000 operators', `x = ${'!'.repeat(200_000)}1`, 'nested too deeply'],
  ['20,000 branches', `${'if (a) b(); else '.repeat(20_000)};`, 'nested too deeply'],
  ['9 MB', 'x = 1;\n'.repeat(1_300_000), 'larger than 8 MB'],
  ['a video stream', Buffer.alloc(4000, 'G@\0\x10\0'), 'binary'],
])('a file of %s is skipped and named, and its imports are unknown', (_, content, cause) => {
  const root = repositoryWith({
    ...TREE,
    'packages/app/src/bad.ts': content,
    'packages/app/src/c.ts': '',
  });
  const { status, stderr } = ctx(root, 'index');
  expect([status, stderr]).toEqual([0, expect.stringMatching(`src/bad.ts.*${cause}.*unknown`)]);
  expect(read(root, 'packages/lib/AGENTS.md')).toContain('(fan-in 1)');
  expect(read(root, 'packages/app/INDEX.md')).toContain('`src/c.ts`: unknown.');
});

test.each([repositoryWith, folderWith])('links that loop are passed over', (make) => {
  const root = make({
    ...TREE,
    'packages/app/src/up': linkTo('..'),
    'packages/app/src/ping.ts': linkTo('pong.ts'),
    'packages/app/src/pong.ts': linkTo('ping.ts'),
  });
  expect(ctx(root, 'index').status).toBe(0);
  expect(read(root, 'packages/lib/AGENTS.md')).toContain('(fan-in 1)');
});
