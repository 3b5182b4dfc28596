import { join } from 'node:path';
import {
  commitAll,
  ctx,
  folderWith,
  linkTo,
  monorepo,
  repositoryWith,
  write,
} from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const SRC = 'packages/lib/src';

function withLinks() {
  const outside = folderWith({ 'far.ts': 'export const faraway = 1;\n' });
  const root = repositoryWith(
    monorepo(
      { lib: { scripts: { test: 'vitest run' } } },
      { [`${SRC}/index.ts`]: 'export const a = 1;\n', '.env': 'faraway=1' },
    ),
  );
  write(root, {
    [`${SRC}/index.ts`]: "export const a = 1;\nexport * from './out';\n",
    [`${SRC}/out.ts`]: linkTo(join(outside, 'far.ts')),
    [`${SRC}/out.test.ts`]: linkTo(join(outside, 'far.ts')),
    [`${SRC}/dead.ts`]: linkTo('missing.ts'),
    [`${SRC}/secret.ts`]: linkTo('../../../.env'),
  });
  commitAll(root);
  return root;
}

test.each([[[]], [['--untrusted']]])(
  'a changed link to no file of ours is not read: %j',
  (flags) => {
    const root = withLinks();
    for (const command of ['impact', 'tests', 'pack']) {
      const { status, stdout, stderr } = ctx(root, command, '--base', 'HEAD~1', ...flags);
      expect([command, status, stdout + stderr]).toEqual([
        command,
        0,
        expect.not.stringMatching(/faraway|cannot be read/),
      ]);
    }
  },
);

test('a link that is named says where it leads', () => {
  const root = withLinks();
  for (const [name, end] of [
    ['out.ts', 'out of the workspace'],
    ['out.ts#faraway', 'out of the workspace'],
    ['dead.ts', 'nowhere'],
    ['secret.ts', 'to .env'],
  ])
    expect(ctx(root, 'pack', `${SRC}/${name}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`is a link that leads ${end}`),
    });
});
