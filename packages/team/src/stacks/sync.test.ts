import { chmodSync, existsSync, readlinkSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { commitAll, ctx, git, linkTo, read, snapshot, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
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

const sync = (root) => ctx(root, 'stack', 'sync');

test.each([
  ['HEAD', 'main'],
  ['here', 'upstream'],
])(
  'a rule that shows the markers %s and %s has no conflict until a sync marks one',
  (ours, theirs) => {
    const example = `\`\`\`\n<<<<<<< ${ours}\nLeft é\n=======\nRight\n>>>>>>> ${theirs}\n\`\`\`\n`;
    const { remote, publish } = stack({ 'testing.agents.md': `${TEXT}\n${example}` });
    const root = workspaceOn(remote);
    edit(root, 'First.', 'Mine.\n=======');
    expect([statusOf(root).conflicts, ctx(root, 'index').stderr]).toEqual([[], '']);
    expect(read(root, 'AGENTS.md')).toContain(example);

    publish({ 'testing.agents.md': `${TEXT.replace('First.', 'Theirs.')}\n${example}` });
    const before = read(root, 'AGENTS.md');
    expect([sync(root).status, statusOf(root).conflicts]).toEqual([1, [RULE]]);
    expect(ctx(root, 'index').stderr).toContain('has a conflict');
    expect(read(root, 'AGENTS.md')).toBe(before);
  },
);

test('markers outside a code fence reach the documents, which stay current', () => {
  const example = '<<<<<<< HEAD\nLeft\n\n=======\nRight\n>>>>>>> main\n';
  const root = workspaceOn(stack({ 'rules/git.md': example }).remote);
  ctx(root, 'index');
  expect(read(root, 'AGENTS.md')).toContain(example);
  expect(ctx(root, 'index', '--check').status).toBe(0);
});

test.each([
  ['sha256', 'sha1'],
  ['sha1', 'sha256'],
])('a %s stack serves a %s workspace, also after its history is rewritten', (theirs, ours) => {
  const { remote, publish } = stack({}, theirs);
  const root = workspaceOn(remote, {}, ours);
  edit(root, 'First.', 'Mine.');
  write(root, { '.ctx': null });
  publish({ 'testing.agents.md': TEXT.replace('Fourth.', 'Last.') }, '--amend');
  expect([sync(root).status, ctx(root, 'stack', 'promote', RULE).status]).toEqual([0, 0]);
  expect(git(remote, 'show', `${offersIn(remote)[0]}:testing.agents.md`)).toMatch(/Mine[^]*Last/);
});

test('an unreachable stack exits 2 if nothing was written, and 1 once another was synced', () => {
  const [near, far] = [stack(), stack()];
  const root = workspaceOn(near.remote, {
    'ctx.config.yaml': `stacks: [{ name: far, git: "${far.remote}" }, { name: core, git: "${near.remote}" }]`,
  });
  rmSync(far.remote, { recursive: true });
  const before = snapshot(root);
  expect([sync(root).status, snapshot(root)]).toEqual([2, before]);
  near.publish({ 'testing.agents.md': 'New.\n' });
  expect([sync(root).status, read(root, RULE)]).toEqual([1, 'New.\n']);
});

test.each([
  ['a file where a folder comes', 'docs', 'docs/a.md'],
  ['a folder where a file comes', 'docs/mine.md', 'docs'],
  ['a stray in such a folder', 'docs/draft.md~', 'docs'],
])('%s stops the stack before its first write', (_, mine, theirs) => {
  const { remote, publish } = stack();
  const root = workspaceOn(remote);
  write(root, { [`${CORE}/${mine}`]: 'Mine.\n' });
  publish({ 'a.md': 'A.\n', [theirs]: 'Theirs.\n' });
  const before = snapshot(root);
  expect(sync(root)).toMatchObject({ status: 2, stderr: expect.stringContaining(`Your ${mine}`) });
  expect(snapshot(root)).toEqual(before);
});

test("a user's skills, links and strays outlive a stack", () => {
  const skills = { 'skills/a/SKILL.md': 'A.\n', 'skills/b/SKILL.md': 'B.\n' };
  const root = workspaceOn(stack(skills).remote, {
    '.claude/skills/a/SKILL.md': 'Mine.\n',
    '.claude/skills/alias': linkTo(`../../${CORE}/skills/b`),
    api: linkTo('nowhere'),
  });
  const strays = { 'skills/.DS_Store': '', '.testing.agents.md.swp': 'Unsaved' };
  write(join(root, CORE), { ...strays, '.#testing.agents.md': linkTo('ana@host.1') });
  expect(statusOf(root).edited).toEqual([]);
  write(root, { 'ctx.config.yaml': `repos: [{ git: "${stack().remote}", path: api }]` });
  expect(sync(root)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('unlinked: .claude/skills/b'),
  });
  expect([
    snapshot(join(root, CORE)),
    read(root, '.claude/skills/a/SKILL.md'),
    readlinkSync(join(root, '.claude/skills/alias')),
    readlinkSync(join(root, 'api')),
  ]).toEqual([strays, 'Mine.\n', `../../${CORE}/skills/b`, 'nowhere']);
});

test('a link that git holds as a text file is followed, moved and removed as a link', () => {
  const [first, second] = [
    stack({ 'skills/a/SKILL.md': 'A.\n', 'skills/b/SKILL.md': 'B.\n' }),
    stack({ 'skills/a/SKILL.md': 'Better.\n' }),
  ];
  const shared = {
    '.agents/skills/own/SKILL.md': 'Own.\n',
    '.claude/skills': linkTo('../.agents/skills'),
  };
  const root = cloneOf(workspaceOn(first.remote, shared), '--config', 'core.symlinks=false');
  expect([sync(root).status, git(root, 'status', '--porcelain')]).toEqual([0, '']);
  edit(root, 'A.', 'Mine.', `${CORE}/skills/a/SKILL.md`);
  expect(ctx(root, 'stack', 'promote', '.claude/skills/a/SKILL.md').status).toBe(0);

  first.publish({ 'skills/b': null });
  write(root, {
    'ctx.config.yaml': `stacks: [{ name: core, git: "${first.remote}" }, { name: two, git: "${second.remote}" }]`,
  });
  sync(root);
  commitAll(root);
  const clone = cloneOf(root);
  expect(read(clone, '.claude/skills/a/SKILL.md')).toBe('Better.\n');
  expect(git(clone, 'ls-files', '.agents/skills/b')).toBe('');
});

test('a sync follows upstream when that changes an executable bit', () => {
  const { remote, origin, publish } = stack({ 'run.sh': 'go\n' });
  const root = workspaceOn(remote);
  for (const mode of [0o755, 0o644]) {
    chmodSync(join(origin, 'run.sh'), mode);
    publish({});
    sync(root);
    expect(statSync(join(root, CORE, 'run.sh')).mode & 0o100).toBe(mode & 0o100);
  }
});

test('--untrusted contacts no address and writes nothing', () => {
  const { remote } = stack();
  const root = cloneOf(workspaceOn(remote));
  edit(root, 'First.', 'Mine.');
  const { stdout } = ctx(root, 'stack', 'status', '--json', '--untrusted');
  expect(JSON.parse(stdout).stacks[0]).toMatchObject({ behind: null, edited: [RULE] });
  for (const command of [
    ['stack', 'sync'],
    ['stack', 'promote', RULE],
    ['index', '--propose'],
  ])
    expect(ctx(root, ...command, '--untrusted')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('refused with --untrusted'),
    });
  expect([offersIn(remote), existsSync(join(root, '.ctx'))]).toEqual([[], false]);
});

test('a bare copy that git tracks is never used', () => {
  const root = workspaceOn(stack().remote);
  git(root, 'config', '--file', '.ctx/stacks/core.git/config', 'remote.origin.uploadpack', 'false');
  git(root, 'add', '--force', '.ctx/stacks');
  commitAll(root);
  expect([statusOf(root).behind, git(root, 'status', '--porcelain')]).toEqual([false, '']);
});
