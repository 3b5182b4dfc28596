import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, git, monorepo, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { editOf, Machine } from './__tests__/servers';

const LIB = 'packages/lib/src/index.ts';
const TREE = monorepo(
  { app: {}, lib: {} },
  { [LIB]: 'export const a = 1;', 'packages/app/src/index.ts': "import { a } from 'lib';" },
);
const NOTE = expect.stringContaining('has risk');

test('the hook works alone wherever the server might answer otherwise', async () => {
  const [root, machine] = [repositoryWith({ ...TREE, 'inner/nx.json': {} }), new Machine()];
  const { child } = await machine.serve(root);
  const event = editOf(root, LIB);
  const { stdout, server } = await machine.hook({ ...event, cwd: join(root, 'packages/app') });
  expect([stdout, server]).toEqual([NOTE, child.pid]);
  const harmless = { GIT_EDITOR: 'true', PATH: `${folderWith({})}:${process.env.PATH}` };
  expect((await machine.hook(event, ['--agent', 'claude'], harmless)).server).toBe(child.pid);

  const alone = { stdout, server: undefined };
  expect(await machine.hook(event, ['--untrusted'])).toMatchObject(alone);
  expect(await machine.hook(event, [], { XDG_CONFIG_HOME: root })).toMatchObject(alone);
  expect(await machine.hook(event, [], { PATH: '' })).toMatchObject({ server: undefined });
  expect((await machine.hook(editOf(join(root, 'inner'), 'a.ts'))).stderr).toContain(
    'another workspace',
  );

  child.kill('SIGSTOP');
  expect(await machine.hook(editOf(root, LIB, 'waits'))).toMatchObject(alone);
  child.kill('SIGCONT');
  expect(await machine.hook(editOf(root, LIB, 'waits'))).toMatchObject({
    stdout: '',
    server: child.pid,
  });
});

test('hooks at the same time, beside a tool call, tell a session each thing once', async () => {
  const [root, machine] = [repositoryWith(TREE), new Machine()];
  const { child } = await machine.serve(root);
  // Warm, so that no hook gives up waiting for its turn.
  await machine.hook(editOf(root, LIB));
  const params = { name: 'find', arguments: { name: 'a' } };
  const hooks = [1, 2, 3].map(() => machine.hook(editOf(root, LIB, 'one')));
  child.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params })}\n`);
  expect(String(await once(child.stdout, 'data'))).toContain(`${LIB}#a`);
  const answers = await Promise.all(hooks);
  expect(answers.map(({ server }) => server)).toEqual([child.pid, child.pid, child.pid]);
  expect(answers.map(({ stdout }) => stdout).sort()).toEqual(['', '', NOTE]);
  const records = () => readdirSync(join(root, '.ctx')).filter((name) => /^session/.test(name));
  expect(records()).toHaveLength(1);

  // From now on the folder is someone else's, with the record in it.
  write(root, { '.ctx/theirs': '' });
  git(root, 'add', '--force', '.ctx/theirs');
  expect(await machine.hook(editOf(root, LIB, 'one'))).toMatchObject({
    stdout: NOTE,
    server: child.pid,
  });
});

test('several servers take over from each other under a long path, and leave no socket', async () => {
  const long = 'long-'.repeat(30);
  const machine = new Machine(join(folderWith({ [`${long}/file`]: '' }), long));
  const root = repositoryWith(TREE);
  const [killed, watcher] = await Promise.all([
    machine.serve(root),
    machine.serve(root, ['index', '--watch']),
  ]);
  killed.child.kill('SIGKILL');
  await killed.ended;
  expect(machine.sockets()).toHaveLength(2);
  expect(await machine.hook(editOf(root, LIB))).toMatchObject({
    stdout: NOTE,
    server: watcher.child.pid,
  });
  watcher.child.kill('SIGINT');
  expect(await watcher.ended).toEqual([null, 'SIGINT']);
  expect(machine.sockets()).toHaveLength(1);

  const last = await machine.serve(root);
  expect((await machine.hook(editOf(root, LIB))).server).toBe(last.child.pid);
  last.child.stdin.end();
  expect(await last.ended).toEqual([0, null]);
  expect(machine.sockets()).toEqual([]);
});
