/** Counts how many of a repository's latest commits would have changed a document, or conflicted in one. */

import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { at } from '@ctxgraph/workspace';
import { ctx } from './product';

const [checkout, count = '60'] = process.argv.slice(2);
if (checkout === undefined) {
  console.error('Usage: npm run replay -- <checkout> [commits]');
  process.exit(2);
}

const clone = mkdtempSync(join(tmpdir(), 'ctx-replay-'));
const git = (...args: string[]): string =>
  execFileSync('git', args, { cwd: clone, encoding: 'utf8', stdio: 'pipe', maxBuffer: Infinity });
git('clone', '--quiet', '--shared', '--no-checkout', resolve(checkout), '.');
// Large media say nothing about imports, and some mirrors lack them.
const MEDIA = ['*.sketch', '*.mp4', '*.gif'];
git('sparse-checkout', 'set', '--no-cone', '/*', ...MEDIA.map((glob) => `!${glob}`));

/** How far a branch is behind the one that it joins. */
const APART = 5;

function documentsAt(commit: string): Map<string, string> {
  checkOut(commit);
  return documentsNow();
}

function checkOut(commit: string): void {
  git('checkout', '--quiet', '--force', commit);
  git('clean', '--force', '-d');
}

function documentsNow(): Map<string, string> {
  ctx(clone, 'index');
  const written = git('ls-files', '-z', '--others', '--modified', '--exclude-standard')
    .split('\0')
    .filter((path) => path.endsWith('.md'));
  return new Map(written.map((path) => [path, readFileSync(join(clone, path), 'utf8')]));
}

const [first = 'HEAD', ...commits] = git(
  'rev-list',
  '--first-parent',
  '--reverse',
  `-${Number(count) + 1}`,
  'HEAD',
)
  .trim()
  .split('\n');
const totals = { 'AGENTS.md': 0, 'INDEX.md': 0 };
let before = documentsAt(first);
const states = [before];
for (const commit of commits) {
  const after = documentsAt(commit);
  const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
    (path) => before.get(path) !== after.get(path),
  );
  const agents = changed.filter((path) => basename(path) === 'AGENTS.md');
  if (agents.length > 0) {
    totals['AGENTS.md']++;
    console.log(`${git('log', '-1', '--format=%h %s').trim()}\n  ${agents.slice(0, 5).join(', ')}`);
  }
  if (changed.length > agents.length) totals['INDEX.md']++;
  before = after;
  states.push(after);
}

function conflicts(texts: (string | undefined)[]): boolean {
  const [ours, base, theirs] = texts;
  if (ours === base || theirs === base || ours === theirs) return false;
  const paths = texts.map((text, index) => {
    const path = join(clone, `.git/side-${index}`);
    writeFileSync(path, text ?? '');
    return path;
  });
  return spawnSync('git', ['merge-file', '--quiet', '--stdout', ...paths]).status !== 0;
}

// Each commit is made again on a base five commits older, as a branch would be.
const merges = { clean: 0, conflicting: 0 };
const all = [first, ...commits];
for (let index = 0; index + APART + 1 < all.length; index++) {
  checkOut(at(all, index));
  const commit = at(all, index + APART + 1);
  const input = git(
    'diff',
    '--binary',
    `${commit}^`,
    commit,
    '--',
    '.',
    ...MEDIA.map((glob) => `:!${glob}`),
  );
  if (spawnSync('git', ['apply', '--3way'], { cwd: clone, input }).status !== 0) continue;
  const [ours, base, theirs] = [at(states, index + APART), at(states, index), documentsNow()];
  const paths = [...theirs.keys()].filter((path) =>
    conflicts([ours, base, theirs].map((side) => side.get(path))),
  );
  merges[paths.length > 0 ? 'conflicting' : 'clean']++;
  if (paths.length > 0)
    console.log(`conflict: ${commit.slice(0, 9)} ${paths.slice(0, 3).join(', ')}`);
}
rmSync(clone, { recursive: true });
for (const [name, total] of Object.entries(totals)) {
  console.log(`${total} of ${commits.length} commits change an ${name}.`);
}

console.log(
  `${merges.conflicting} of ${merges.clean + merges.conflicting} merges whose code is clean conflict in a document.`,
);
