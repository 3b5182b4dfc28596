import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ctx, CTX, environment, git, read, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { laneNames, shop, withLane } from './__tests__/shop';

/** Runs a script in a lane as git makes it. `$CTX_PID` is the run that makes it. */
function onCheckout(root, lane, script) {
  const pid = `CTX_PID=$(sed -n 's/.*"pid": \\([0-9]*\\).*/\\1/p' '${root}/.git/ctx/lanes.json' | head -1)`;
  write(root, {
    '.git/hooks/post-checkout': `#!/bin/sh\ncase $PWD in */${lane}) ${pid}; ${script};; esac\n`,
  });
  chmodSync(join(root, '.git/hooks/post-checkout'), 0o755);
}

test('while one add is under way, its claim holds and another lane can be added', () => {
  const root = shop();
  const other = `'${process.execPath}' '${CTX}' lane`;
  onCheckout(
    root,
    'api',
    `cd '${root}'; ${other} add web=web/; ${other} add twin=api/ 2>../said; ${other} remove api 2>>../said; true`,
  );
  expect(ctx(root, 'lane', 'add', 'api=api/').status).toBe(0);
  expect(laneNames(root)).toEqual(['api', 'web']);
  expect(read(root, '../said')).toMatch(/api and twin overlap[^]*is adding or removing/);
  expect(read(root, '.git/ctx/lanes.json')).not.toContain('unfinished');
});

test('runs that start together lose no lane, and one alone gets a claim', async () => {
  const { root } = withLane();
  const statuses = await Promise.all(
    ['add a=web/', 'add b=web/', 'add c=new/', 'remove api'].map(async (line) => {
      const args = [CTX, 'lane', ...line.split(' ')];
      const options = { cwd: root, env: environment(), stdio: 'ignore' };
      return (await once(spawn(process.execPath, args, options), 'exit'))[0];
    }),
  );
  expect([...statuses].sort()).toEqual([0, 0, 0, 2]);
  expect(laneNames(root).sort()).toEqual([statuses[0] === 0 ? 'a' : 'b', 'c']);
});

test('what a killed add leaves is listed, blocks nothing, and can be removed', () => {
  const root = shop();
  onCheckout(root, 'api', `touch '${root}/.git/ctx-lanes.'$CTX_PID.lock; kill -9 $CTX_PID`);
  expect(ctx(root, 'lane', 'add', 'api=api/', 'web=web/').status).toBe(null);
  expect(ctx(root, 'lane', 'add', 'api=api/').stderr).toContain('Run "ctx lane remove api"');
  expect(JSON.parse(ctx(root, 'lane', 'check', '--json').stdout).missing).toEqual(['web']);

  // As a kill in the middle of the checkout leaves it.
  write(root, { '.git/worktrees/api/index': null, '.git/worktrees/api/locked': 'initializing\n' });
  write(`${root}.lanes/api`, { web: null, 'api/a.txt': 'mine\n' });
  expect(ctx(root, 'lane', 'remove', 'api').stderr).toContain('not committed: api/a.txt.');
  rmSync(`${root}.lanes/api/api/a.txt`);
  expect(ctx(root, 'lane', 'remove', 'api', 'web').status).toBe(0);
  expect([git(root, 'branch'), existsSync(`${root}.lanes`)]).toEqual(['* main', false]);
});

test('a failed add takes back what it made, and not what somebody else made meanwhile', () => {
  const root = shop();
  onCheckout(root, 'api', 'git branch lane/web; mkdir ../web; echo mine >../web/note');
  expect(ctx(root, 'lane', 'add', 'api=api/', 'web=web/').status).toBe(2);
  expect(git(root, 'branch', '--list', 'lane/*')).toBe('lane/web');
  expect([laneNames(root), read(`${root}.lanes`, 'web/note')]).toEqual([[], 'mine\n']);
});

test('a failed add keeps a lane in which work has begun, and exits 1', () => {
  const root = shop();
  onCheckout(root, 'web', 'echo mine >../api/api/a.txt; exit 1');
  expect(ctx(root, 'lane', 'add', 'api=api/', 'web=web/').status).toBe(1);
  expect([laneNames(root), read(`${root}.lanes`, 'api/api/a.txt')]).toEqual([['api'], 'mine\n']);
});
