import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import {
  commitAll,
  CTX,
  ctx,
  folderWith,
  git,
  linkTo,
  read,
  run,
  succeed,
  write,
} from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { standInForGh } from '../__tests__/remotes';
import {
  cloneOf,
  CORE,
  edit,
  offersIn,
  RULE,
  stack,
  statusOf,
  TEXT,
  workspaceOn,
} from '../__tests__/stacks';

const promote = (root, paths = [CORE], env = {}) =>
  run(root, ['node', CTX, 'stack', 'promote', ...paths], {
    env: { ...standInForGh().env, ...env },
  });
const offered = (remote) => git(remote, 'diff', '--name-status', 'main', offersIn(remote)[0]);

test('only what a person changed or deleted is offered', () => {
  const { remote } = stack({
    'deleted.md': 'Deleted.\n',
    'skills/a/dist/run.js': 'Ignored by all.\n',
    'skills/a/data.log': 'Ignored by one.\n',
    'skills/a/node_modules/x/index.js': 'Vendored.\n',
    '.gitignore': 'theirs\n',
    'Thumbs.db': '',
  });
  const ana = workspaceOn(remote, { '.gitignore': 'dist\n', '.git/info/exclude': '*.log\n' });
  const ben = cloneOf(ana);
  write(ben, { [`${CORE}/deleted.md`]: null });
  commitAll(ben);
  edit(ben, 'First.', 'Mine.');
  write(join(ben, CORE), {
    '.gitignore': 'mine\n',
    'Thumbs.db': 'x',
    'a.md~': '',
    '.a.md.1.ctx-tmp': '',
  });
  expect(promote(ben).status).toBe(0);
  expect(offered(remote)).toBe('D\tdeleted.md\nM\ttesting.agents.md');
  expect(promote(ben, [`${CORE}/a.md~`]).status).toBe(2);

  expect(ctx(ben, 'stack', 'sync').stderr).toMatch(
    /ignores skills\/a\/dist[^]*ever had skills\/a\/data/,
  );
  expect(read(ben, `${CORE}/skills/a/dist/run.js`)).toBe('Ignored by all.\n');
});

test('what a sparse checkout leaves out is not deleted, and not synced behind its back', () => {
  const { remote, publish } = stack({ 'skills/a/SKILL.md': 'A.\n' });
  const root = workspaceOn(remote);
  git(root, 'sparse-checkout', 'set', '--no-cone', '/*', `!/${CORE}/skills/`);
  expect([ctx(root, 'stack', 'sync').status, git(root, 'status', '--porcelain')]).toEqual([0, '']);
  edit(root, 'First.', 'Mine.');
  promote(root);
  expect(offered(remote)).toBe('M\ttesting.agents.md');
  publish({ 'skills/a/SKILL.md': 'B.\n' });
  expect(ctx(root, 'stack', 'sync')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('sparse-checkout add'),
  });
});

test("an offer replaces nothing of upstream's that was never copied", () => {
  const { remote } = stack({ 'rules/a.md': linkTo('../testing.agents.md') });
  const root = workspaceOn(remote);
  write(root, { [`${CORE}/rules/a.md`]: 'Mine.\n' });
  expect([promote(root).status, offersIn(remote)]).toEqual([2, []]);
});

test.each([
  ['CRLF', 'input', TEXT.replaceAll('\n', '\r\n')],
  ['LF', 'true', TEXT],
  ['mixed', 'input', TEXT.replace('Second.\n', 'Second.\r\n')],
])('%s line ends under autocrlf=%s are no edit, and an offer keeps them', (_, autocrlf, text) => {
  const { remote, publish } = stack({ 'testing.agents.md': text });
  const ana = workspaceOn(remote, { '.gitattributes': '*.md text\n' });
  const ben = cloneOf(ana, '--config', `core.autocrlf=${autocrlf}`);
  expect(read(ben, RULE)).not.toBe(text);
  expect(statusOf(ben).edited).toEqual([]);
  edit(ben, 'First.', 'Mine.');
  publish({ 'testing.agents.md': text.replace('Fourth.', 'Last.') });
  expect(ctx(ben, 'stack', 'sync').status).toBe(0);
  const config = join(folderWith({ config: `[core]\nautocrlf = ${autocrlf}\n` }), 'config');
  promote(ben, [RULE], { GIT_CONFIG_GLOBAL: config });
  expect(succeed(remote, ['git', 'show', `${offersIn(remote)[0]}:testing.agents.md`])).toBe(
    text.replace('First.', 'Mine.').replace('Fourth.', 'Last.'),
  );
});

test('where the disk has no modes, the executable bits are those of git', () => {
  const { remote, origin, publish } = stack({ 'run.sh': 'go\n' });
  chmodSync(join(origin, 'run.sh'), 0o755);
  publish({});
  const root = workspaceOn(remote);
  git(root, 'config', 'core.fileMode', 'false');
  write(join(root, CORE), {
    'run.sh': 'stop\n',
    'new.sh': '#!/bin/sh\n',
    'testing.agents.md': 'Mine.\n',
  });
  chmodSync(join(root, CORE, 'run.sh'), 0o644);
  chmodSync(join(root, RULE), 0o777);
  promote(root);
  expect(git(remote, 'ls-tree', offersIn(remote)[0]).match(/^\d+/gm)).toEqual([
    '100755',
    '100755',
    '100644',
  ]);
});

test("two people in one folder get a branch each, and a reviewer's amend is kept", () => {
  const { remote } = stack();
  const root = workspaceOn(remote);
  const offer = (who, text) => {
    write(root, { [RULE]: text });
    return promote(root, [RULE], { GIT_AUTHOR_EMAIL: `${who}@example.com` }).status;
  };
  const texts = () =>
    offersIn(remote)
      .map((branch) => git(remote, 'show', `${branch}:testing.agents.md`))
      .sort();
  offer('ana', 'Ana');
  const [branch] = offersIn(remote);
  offer('ben', 'Ben');
  offer('ben', 'Ben again');
  expect(texts()).toEqual(['Ana', 'Ben again']);

  const reviewer = cloneOf(remote, '--branch', branch);
  write(reviewer, { 'testing.agents.md': 'Amended' });
  git(reviewer, 'commit', '--all', '--amend', '--no-edit');
  git(reviewer, 'push', '--quiet', '--force');
  expect([offer('ana', 'Ana again'), texts()]).toEqual([2, ['Amended', 'Ben again']]);
});

test('an edit waits for review only while the branch has all of it', () => {
  const { remote, publish } = stack();
  const root = workspaceOn(remote);
  const status = () => ctx(root, 'stack', 'status');
  edit(root, 'First.', 'Mine.');
  publish({ 'testing.agents.md': TEXT.replace('Fourth.', 'Last.') });
  promote(root);
  expect(status()).toMatchObject({ stdout: expect.stringContaining('waiting'), stderr: '' });
  publish({ 'testing.agents.md': TEXT.replace('Fourth.', 'Final.') });
  ctx(root, 'stack', 'sync');
  expect(status()).toMatchObject({ stdout: expect.stringContaining('waiting'), stderr: '' });

  edit(root, 'Second.', 'Mine too.');
  expect(status()).toMatchObject({
    stdout: expect.stringContaining(`edited here: ${RULE}`),
    stderr: expect.stringContaining('without your latest edit'),
  });
  promote(root);
  expect(statusOf(root).waiting).toHaveLength(1);
});
