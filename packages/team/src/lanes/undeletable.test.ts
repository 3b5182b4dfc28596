import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, lchownSync, readdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CTX, ctx, environment, git, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { withLane } from './__tests__/shop';

/** No permission stops root, so there the command runs as `nobody`. */
const USER = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : undefined;
const asUser = (cwd, ...args) =>
  spawnSync(process.execPath, [CTX, ...args], {
    ...USER,
    cwd,
    env: environment({ HOME: cwd }),
    encoding: 'utf8',
  });

test.for(['api', 'node_modules/x'])('a read-only %s stops the removal', (folder, { skip }) => {
  if (asUser('/', '--version').status !== 0) skip();
  const { root, lane } = withLane();
  write(lane, { 'node_modules/x/a.js': '' });
  if (USER)
    for (const path of ['.', ...readdirSync(dirname(root), { recursive: true, encoding: 'utf8' })])
      lchownSync(join(dirname(root), path), USER.uid, USER.gid);
  chmodSync(join(lane, folder), 0o555);
  const refused = asUser(root, 'lane', 'remove', 'api');
  chmodSync(join(lane, folder), 0o755);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining(join(lane, folder)) });
  expect(existsSync(join(lane, 'web/b.txt'))).toBe(true);
  expect([asUser(root, 'lane', 'remove', 'api').status, existsSync(lane)]).toEqual([0, false]);
});

test('a folder that stays is not said to be removed', () => {
  const { root, lane } = withLane();
  rmSync(git(lane, 'rev-parse', '--absolute-git-dir'), { recursive: true });
  expect(ctx(root, 'lane', 'remove', 'api').stdout).toMatch(
    /Left .*\nRemoved the lane api, with its branch\./,
  );
});
