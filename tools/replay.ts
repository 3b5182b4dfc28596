/** Counts how many of a repository's latest commits would have changed a document. */

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { ctx } from './product';

const [checkout, count = '60'] = process.argv.slice(2);
if (checkout === undefined) {
  console.error('Usage: npm run replay -- <checkout> [commits]');
  process.exit(2);
}

const clone = mkdtempSync(join(tmpdir(), 'ctx-replay-'));
const git = (...args: string[]): string =>
  execFileSync('git', args, { cwd: clone, encoding: 'utf8', stdio: 'pipe' });
git('clone', '--quiet', '--shared', '--no-checkout', resolve(checkout), '.');
// Large media say nothing about imports, and some mirrors lack them.
git('sparse-checkout', 'set', '--no-cone', '/*', '!*.sketch', '!*.mp4', '!*.gif');

function documentsAt(commit: string): Map<string, string> {
  git('checkout', '--quiet', '--force', commit);
  git('clean', '--force', '-d');
  ctx(clone, 'index');
  const written = git('ls-files', '-z', '--others', '--modified', '--exclude-standard')
    .split('\0')
    .filter(Boolean);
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
}
rmSync(clone, { recursive: true });
for (const [name, total] of Object.entries(totals)) {
  console.log(`${total} of ${commits.length} commits change an ${name}.`);
}
