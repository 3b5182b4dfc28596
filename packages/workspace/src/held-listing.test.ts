import { appendFileSync, linkSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { folderWith, git, linkTo, repositoryWith, write } from '@ctxgraph/testing';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { HeldListing } from './held-listing';
import { readWorkspace } from './read-workspace';

const TREE = {
  'package.json': {},
  '.gitignore': 'out\n*.log\nsome/*\n!some/kept*\n',
  'src/a.ts': '',
  'src/deep/b.ts': '',
  'logs/only.log': '',
  'some/other.ts': '',
  'out/built.js': '',
  'link.ts': linkTo('src/a.ts'),
};
const SPARED = 'Only edited files were looked at.';
const onLinux = test.runIf(process.platform === 'linux');

/** Lets the clock tick, since a file that is newer has no stamp. */
const tick = () => setTimeout(25);

/** @returns a check that the held listing equals a new one, which gives how the held one was made. */
async function holding(root) {
  const told = [];
  const held = new HeldListing(root, (how) => told.push(how));
  onTestFinished(() => held.close());
  const check = async (where) => {
    const { files } = await readWorkspace(root, held);
    const { files: fresh } = await readWorkspace(root);
    // A stamp may be missing, which only costs time, but must never be an old one.
    const stateIn = (each) => (path) => [
      path,
      each.real(path),
      files.stamp(path) && each.stamp(path),
    ];
    expect(files.paths.map(stateIn(files)), where).toEqual(fresh.paths.map(stateIn(fresh)));
    return told.at(-1);
  };
  await tick();
  await check();
  await check();
  return check;
}

const CHANGES = {
  edit: (root, n) => write(root, { 'src/a.ts': `${n}` }),
  saveByRename(root, n) {
    write(root, { 'src/a.tmp': `${n}` });
    renameSync(join(root, 'src/a.tmp'), join(root, 'src/a.ts'));
  },
  newFile: (root, n) => write(root, { [`src/new${n}.ts`]: '' }),
  newFolder: (root, n) => write(root, { [`src/new${n}/deep/a.ts`]: '' }),
  emptyFolder: (root) => mkdirSync(join(root, 'empty/inner'), { recursive: true }),
  inEmptyFolder: (root, n) => write(root, { [`empty/inner/${n}.ts`]: '' }),
  besideIgnored: (root, n) => write(root, { [`logs/${n}.ts`]: '' }),
  exemptFromIgnoring: (root, n) => write(root, { [`some/kept${n}.ts`]: '' }),
  inIgnored: (root, n) => write(root, { 'out/built.js': `${n}` }),
  deleted: (root) => rmSync(join(root, 'src/a.ts'), { force: true }),
  folderReplaced(root, n) {
    renameSync(join(root, 'src/deep'), join(root, `moved${n}`));
    write(root, { 'src/deep/b.ts': `${n}` });
  },
  forcedIntoIndex: (root) => git(root, 'add', '--force', 'out'),
  outOfIndex: (root) => git(root, 'rm', '-rf', '--cached', '--ignore-unmatch', 'out'),
  ignoreFile: (root, n) => write(root, { 'src/.gitignore': n % 2 ? '*' : '' }),
  excludeFile: (root, n) => write(root, { '.git/info/exclude': n % 2 ? 'moved*\nempty' : '' }),
  excludeSetting(root, n) {
    write(root, { '.git/more': 'logs' });
    git(root, 'config', 'core.excludesFile', n % 2 ? '.git/more' : '.git/none');
  },
};

onLinux('a held listing equals a new one after any change', async () => {
  const root = repositoryWith(TREE);
  const check = await holding(root);
  const kinds = Object.keys(CHANGES);
  const rounds = fc.sample(fc.shuffledSubarray(kinds, { minLength: kinds.length }), {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.FUZZ_RUNS ?? 2),
  });
  const ways = [];
  for (const [round, steps] of rounds.entries()) {
    for (const step of steps) {
      CHANGES[step](root, round + 1);
      await tick();
      ways.push(await check(`round ${round}: ${step}`));
    }
  }
  expect(new Set(ways)).toEqual(new Set([SPARED, 'Git listed the files.']));
});

onLinux('edits need no listing, also in one clock tick or through a hard link', async () => {
  const [root, outside] = [repositoryWith(TREE), join(folderWith({}), 'b.ts')];
  linkSync(join(root, 'src/deep/b.ts'), outside);
  const check = await holding(root);
  appendFileSync(outside, 'edit');
  for (const [n, change] of [CHANGES.edit, CHANGES.edit, CHANGES.saveByRename].entries()) {
    change(root, n);
    expect(await check()).toBe(SPARED);
  }
});

onLinux('a change is seen behind more events than the queue holds', async () => {
  const root = repositoryWith(TREE);
  const check = await holding(root);
  // Linux merges events that are equal and follow each other.
  for (let n = 0; n < 17_000; n++)
    appendFileSync(join(root, n % 2 ? 'src/a.ts' : 'src/deep/b.ts'), '.');
  CHANGES.newFile(root, 1);
  // The queue empties meanwhile, so the cookie arrives.
  await tick();
  expect(await check()).not.toBe(SPARED);
});

onLinux('a workspace below the top follows the rules above it', async () => {
  const top = repositoryWith({ 'web/nx.json': {} });
  write(top, { 'web/new.ts': '' });
  const check = await holding(join(top, 'web'));
  expect(await check()).toBe(SPARED);
  write(top, { '.gitignore': 'new.ts' });
  expect(await check()).not.toBe(SPARED);
});

test('without git, or around another repository, every listing is a new one', async () => {
  const around = repositoryWith(TREE);
  git(join(around, 'logs'), 'init', '--quiet');
  for (const root of [folderWith(TREE), around])
    expect(await (await holding(root))()).not.toBe(SPARED);
});
