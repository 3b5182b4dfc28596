import { cpSync, lstatSync, readdirSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { CTX, ctx, folderWith, read, run, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { CORE, edit, RULE, stack, statusOf, TEXT, workspaceOn } from '../__tests__/stacks';

/** Kills the process before the nth call that moves, links or removes something whose path matches. */
const KILLER = `
const fs = require('node:fs');
let left = Number(process.env.KILL_AT);
for (const name of ['renameSync', 'rmSync', 'rmdirSync', 'symlinkSync', 'unlinkSync']) {
  const real = fs[name];
  fs[name] = (...args) => {
    const path = String(typeof args[1] === 'string' ? args[1] : args[0]);
    if (new RegExp(process.env.KILL_IN).test(path) && --left === 0) process.kill(process.pid, 'SIGKILL');
    return real(...args);
  };
}
require('node:module').syncBuiltinESMExports();
`;

function wasKilled(root, at, paths) {
  const killer = join(folderWith({ 'kill.cjs': KILLER }), 'kill.cjs');
  const env = { KILL_AT: String(at), KILL_IN: paths };
  return run(root, ['node', '--require', killer, CTX, 'stack', 'sync'], { env }).status === null;
}

function copyOf(root) {
  const copy = folderWith({});
  cpSync(root, copy, { recursive: true, verbatimSymlinks: true });
  return copy;
}

/** Every file with its mode, every link and every folder. */
function stateOf(root, folder = '') {
  return readdirSync(join(root, folder)).flatMap((name) => {
    const path = join(folder, name);
    const stats = lstatSync(join(root, path));
    if (/^\.(git|ctx)$/.test(name)) return [];
    if (stats.isDirectory()) return [path, ...stateOf(root, path)];
    return `${path} ${stats.mode} ${stats.isFile() ? read(root, path) : readlinkSync(join(root, path))}`;
  });
}

const numbered = (word) => Array.from({ length: 12 }, (_, line) => `${word} ${line}.\n`).join('');

test('a sync that is killed at any step is finished by the next, with the same result', () => {
  const core = stack({
    'rules/old.md': numbered('Old'),
    'rules/gone.md': 'Gone.\n',
    guide: numbered('Guide'),
  });
  const other = stack({ 'skills/lint/SKILL.md': 'Lint.\n' });
  const entry = `{ name: core, git: "${core.remote}" }`;
  const root = workspaceOn(core.remote, {
    'ctx.config.yaml': `stacks: [${entry}, { name: other, git: "${other.remote}" }]`,
  });
  write(root, {
    'ctx.config.yaml': `stacks: [${entry}]\nrepos: [{ git: "${other.remote}", path: api }]`,
  });
  edit(root, 'First.', 'Mine.');
  edit(root, 'Old 1.', 'My old.', `${CORE}/rules/old.md`);
  edit(root, 'Guide 1.', 'My guide.', `${CORE}/guide`);
  core.publish({
    'testing.agents.md': TEXT.replace('First.', 'Theirs.'),
    'rules/old.md': null,
    'rules/new.md': numbered('Old').replace('Old 9.', 'New.'),
    'rules/gone.md': null,
    guide: null,
    'guide/index.md': numbered('Guide'),
  });
  const whole = copyOf(root);
  expect(ctx(whole, 'stack', 'sync').status).toBe(1);
  expect(read(whole, `${CORE}/guide/index.md`)).toContain('My guide.');

  let step = 1;
  for (
    let copy = copyOf(root);
    wasKilled(copy, step, `^${copy}/(?!\\.ctx/)`);
    copy = copyOf(root)
  ) {
    expect(ctx(copy, 'stack', 'sync').status, `step ${step}`).toBe(1);
    expect(stateOf(copy), `step ${step}`).toEqual(stateOf(whole));
    expect(readdirSync(join(copy, '.ctx/stacks')).sort()).toEqual(['core.git', 'other.git']);
    step++;
  }
  expect(step).toBeGreaterThan(15);
}, 600_000);

test('edits here and upstream after a kill are kept, and give no false conflict', () => {
  const { remote, publish } = stack({ 'a.md': numbered('A') });
  const root = workspaceOn(remote);
  publish({ 'a.md': numbered('A').replace('A 1.', 'Two.'), 'testing.agents.md': `${TEXT}More.\n` });
  expect(wasKilled(root, 1, 'testing.agents.md$')).toBe(true);
  expect(ctx(root, 'stack', 'promote', CORE).stderr).toContain('not finished');
  edit(root, 'A 9.', 'Mine.', `${CORE}/a.md`);
  edit(root, 'First.', 'Mine.');
  publish({ 'a.md': numbered('A').replace('A 1.', 'Three.') });
  expect(ctx(root, 'stack', 'sync').status).toBe(0);
  expect(read(root, `${CORE}/a.md`)).toMatch(/^A 0\.\nThree\.[^]*Mine\./);
  expect(read(root, RULE)).toMatch(/Mine\.[^]*More\./);
});

test('a copy that was half restored has no deleted files, and a damaged cache is made anew', () => {
  const root = workspaceOn(stack({ 'a.md': 'A.\n' }).remote);
  write(root, { [CORE]: null, '.ctx/stacks/core.git/config.lock': '' });
  expect(wasKilled(root, 1, 'testing.agents.md$')).toBe(true);
  write(root, { '.ctx/stacks/core.git/HEAD': null });
  expect(ctx(root, 'stack', 'sync').status).toBe(0);
  write(root, { '.ctx/stacks/core.git/refs/heads/main': `${'1'.repeat(40)}\n` });
  expect(statusOf(root)).toMatchObject({ edited: [], behind: false });
});

test('with the old lock and the new files, a sync comes to the same end', () => {
  const { remote, publish } = stack({ 'old.md': numbered('Old') });
  const root = workspaceOn(remote);
  edit(root, 'First.', 'Mine.');
  edit(root, 'Old 1.', 'Mine.', `${CORE}/old.md`);
  publish({
    'testing.agents.md': TEXT.replace('First.', 'Theirs.'),
    'old.md': null,
    'new.md': numbered('Old').replace('Old 9.', 'New.'),
  });
  const [lock, old] = [read(root, 'ctx.lock.json'), read(root, `${CORE}/old.md`)];
  ctx(root, 'stack', 'sync');
  const whole = stateOf(root);
  for (const left of [{}, { [`${CORE}/old.md`]: old }]) {
    write(root, { 'ctx.lock.json': lock, ...left });
    ctx(root, 'stack', 'sync');
    expect(stateOf(root)).toEqual(whole);
  }
});
