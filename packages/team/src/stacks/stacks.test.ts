import { rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  CTX,
  ctx,
  folderWith,
  git,
  linkTo,
  monorepo,
  read,
  repositoryWith,
  run,
  snapshot,
  succeed,
  write,
} from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { standInForGh, withRemote } from '../__tests__/remotes';
import { edit, RULE, stack, statusOf, TEXT, workspaceOn } from '../__tests__/stacks';

test('one workspace promotes an edit, and the other syncs it over its own', () => {
  const { remote } = stack({ 'skills/release/SKILL.md': 'Release.\n' });
  const [ana, ben, gh] = [workspaceOn(remote), workspaceOn(remote), standInForGh()];
  edit(ana, 'First.', 'Better first.');
  edit(ana, 'Release.', 'Tag it.', '.claude/skills/release/SKILL.md');
  edit(ben, 'Fourth.', "Ben's fourth.");
  expect(statusOf(ana)).toMatchObject({
    behind: false,
    edited: ['.agents/stacks/core/skills/release/SKILL.md', RULE],
    waiting: [],
  });

  succeed(ana, ['node', CTX, 'stack', 'promote', RULE, '.claude/skills/release/SKILL.md'], {
    env: gh.env,
  });
  const [{ branch }] = statusOf(ana).waiting;
  expect([gh.calls(), git(remote, 'show', 'main:testing.agents.md')]).toEqual([
    ['pr create --base main'],
    TEXT.trim(),
  ]);
  git(remote, 'update-ref', 'refs/heads/main', branch);

  expect(ctx(ana, 'stack', 'sync').status).toBe(0);
  expect(statusOf(ana)).toMatchObject({ behind: false, edited: [], waiting: [] });
  expect(statusOf(ben).behind).toBe(true);
  expect(ctx(ben, 'stack', 'sync', '--locked').stdout).toContain('no file changed');
  expect(ctx(ben, 'stack', 'sync').stdout).toContain(
    'testing.agents.md: merged with your edits (+1 -1 lines)',
  );
  rmSync(remote, { recursive: true });
  ctx(ben, 'index');
  expect(read(ben, 'AGENTS.md')).toMatch(/Better first\.[^]*Ben's fourth\./);
  expect(read(ben, '.agents/skills/release/SKILL.md')).toBe('Tag it.\n');
  expect([ctx(ben, 'stack', 'sync').status, statusOf(ben).behind, statusOf(ben).edited]).toEqual([
    2,
    null,
    [RULE],
  ]);
});

test('a conflict is marked and reaches no document, and an edit outlives a rename, a rewrite and a kill', () => {
  const { remote, publish } = stack();
  const root = workspaceOn(remote);
  edit(root, 'First.', 'Mine.');
  publish({ 'testing.agents.md': TEXT.replace('First.', 'Theirs.') });
  expect(ctx(root, 'stack', 'sync')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(RULE),
  });
  expect(ctx(root, 'index').stderr).toContain('has a conflict');
  expect(read(root, 'AGENTS.md')).toContain('## Testing\n\nMine.\n\nSecond.');
  expect(ctx(root, 'stack', 'promote', RULE).stderr).toContain('has a conflict');

  write(root, { [RULE]: TEXT.replace('First.', 'Both.') });
  publish(
    {
      'testing.agents.md': null,
      'rules/tests.md': TEXT.replace('First.', 'Theirs.').replace('Fourth', 'Last'),
    },
    '--amend',
  );
  const lock = read(root, 'ctx.lock.json');
  ctx(root, 'stack', 'sync');
  expect(snapshot(join(root, '.agents/stacks/core'))).toEqual({
    'rules/tests.md': TEXT.replace('First.', 'Both.').replace('Fourth', 'Last'),
  });
  // As if it was killed before the lock was written, and the cache is gone too.
  write(root, { 'ctx.lock.json': lock, '.ctx': null });
  ctx(root, 'stack', 'sync');
  expect(read(root, '.agents/stacks/core/rules/tests.md')).toContain('Both.');
});

test("later stacks win, the workspace's own win over all, and a new file goes to the stack that is named", () => {
  const rule = (id, text, rest = '') => `---\nid: ${id}\n${rest}---\n${text}\n`;
  const [first, second] = [
    stack({
      'rules/a.md': 'Old A.\n',
      'b.agents.md': rule('b', 'Old B.'),
      'vue.agents.md': rule('vue', 'Vue.', 'when: { dependencies: vue }\n'),
    }),
    stack({ 'rules/a.md': '---\ntrigger: always_on\n---\nNew A.\n', 'workflows/deploy.md': '' }),
  ];
  const root = workspaceOn(first.remote, {
    'ctx.config.yaml': `stacks: [{ name: one, git: "${first.remote}" }, { name: two, git: "${second.remote}" }]`,
    'docs/b.agents.md': rule('b', 'Own B.'),
    '.env': 'KEY=1',
  });
  ctx(root, 'index');
  expect(read(root, 'AGENTS.md').match(/(Old|New|Own) \w|Vue|\[deploy\]\S*/g)).toEqual([
    'New A',
    'Own B',
    '[deploy](.agents/stacks/two/workflows/deploy.md)',
  ]);
  expect(
    ['docs/b.agents.md', '.env'].map((file) => ctx(root, 'stack', 'promote', file).status),
  ).toEqual([2, 2]);
  expect(ctx(root, 'stack', 'promote', '.env', '--to', 'two').stderr).toContain('never promoted');
  const [, branch] = /branch (\S+)\./.exec(
    ctx(root, 'stack', 'promote', 'docs/b.agents.md', '--to', 'two').stdout,
  );
  expect(git(second.remote, 'diff', '--name-only', 'main', branch)).toBe('b.agents.md');
});

test('nothing in a stack leads out of its folder, and no credential is stored', () => {
  const { remote } = stack({
    'out.agents.md':
      'Read @../../../.env and @~/.netrc, [this](../../../package.json) and [that](testing.agents.md).\n',
    'link.agents.md': linkTo('../../../package.json'),
    'package.json': { name: 'intruder' },
    '.gitignore': 'dist\n',
  });
  const url = 'https://ana:hunter2@example.com/core.git';
  const root = repositoryWith(monorepo({ lib: {} }, { 'ctx.config.yaml': `stacks: ["${url}"]` }));
  const env = {
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: `url.${remote}.insteadOf`,
    GIT_CONFIG_VALUE_0: url,
  };
  succeed(root, ['node', CTX, 'stack', 'sync'], { env });
  expect(Object.keys(snapshot(join(root, '.agents/stacks/core')))).toEqual([
    'out.agents.md',
    'package.json',
    'testing.agents.md',
  ]);
  expect(JSON.parse(read(root, 'ctx.lock.json')).stacks.core.git).toBe(
    'https://example.com/core.git',
  );
  ctx(root, 'index');
  expect(read(root, 'AGENTS.md')).toContain(
    'Read `@./.env` and `@~/.netrc`, this and [that](.agents/stacks/core/testing.agents.md).',
  );

  write(root, {
    '.agents/stacks/core/out.agents.md': '<!-- agents-md: import=@../../../package.json -->',
  });
  expect(ctx(root, 'index').stderr).toContain('outside the stack');
  for (const entry of [
    '{ git: --upload-pack=x }',
    '{ git: a/b, ref: --all }',
    '{ git: a/b, name: ../x }',
    '{ git: a/b, path: ../x }',
  ]) {
    write(root, { 'ctx.config.yaml': `stacks: [${entry}]` });
    expect(ctx(root, 'stack', 'sync')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('ctx.config.yaml'),
    });
  }
});

test("a task's workspace.yml clones what is missing, and the documents link into it", () => {
  const { remote } = stack();
  const backend = withRemote(
    repositoryWith({
      'package.json': { name: 'api', description: 'Takes orders.' },
      'AGENTS.md': '<!-- ctx:begin -->\n\nIts own.\n\n<!-- ctx:end -->\n',
    }),
  );
  const root = folderWith({
    'workspace.yml':
      'name: task\nschema: awac/2\nproduct: shop\nstacks: [core, { ref: acme/core }]\nextra_repos:\n  - { org: acme, repo: backend }\n  - { org: acme, repo: web, path: web/ }\n',
    'web/README.md': 'Shows the shop.\n',
  });
  const env = {
    GIT_CONFIG_COUNT: '2',
    GIT_CONFIG_KEY_0: `url.${remote}.insteadOf`,
    GIT_CONFIG_VALUE_0: 'https://github.com/acme/core.git',
    GIT_CONFIG_KEY_1: `url.${backend}.insteadOf`,
    GIT_CONFIG_VALUE_1: 'https://github.com/acme/backend.git',
  };
  expect(run(root, ['node', CTX, 'stack', 'sync'], { env })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('ignores "product", the shortcut "core"'),
  });
  ctx(root, 'index');
  expect(read(root, 'AGENTS.md')).toMatch(
    /First\.[^]*\[`backend`\]\(backend\/AGENTS\.md\): Takes orders\.[^]*\(web\/README\.md\): Shows the shop\./,
  );
  expect([
    git(join(root, 'backend'), 'status', '--porcelain'),
    Object.keys(snapshot(join(root, 'web'))),
  ]).toEqual(['', ['README.md']]);
});

test('a personal overlay reaches the agent, and no file', () => {
  const root = repositoryWith(monorepo({ lib: {} }));
  write(root, { '.git/ctx/overlay/mine.md': 'Call me Ana.\n' });
  const env = { XDG_CONFIG_HOME: folderWith({ 'ctx/overlay/all.md': 'Be brief.\n' }) };
  succeed(root, ['node', CTX, 'index'], { env });
  const input = JSON.stringify({ hook_event_name: 'SessionStart', session_id: 's', cwd: root });
  expect(succeed(root, ['node', CTX, 'hook'], { input, env })).toMatch(/Be brief\..*Call me Ana\./);
  expect(JSON.stringify(snapshot(root))).not.toMatch(/Ana|brief/);
  expect(ctx(root, 'stack', 'promote', '.git/ctx/overlay/mine.md').status).toBe(2);
});
