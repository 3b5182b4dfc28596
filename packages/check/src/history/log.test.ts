import { join } from 'node:path';
import { folderWith, git, repositoryWith, succeed, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { findingsAt, workspace } from '../__tests__/checking';

const manifest = (name) => ({
  'package.json': { workspaces: ['packages/*'], scripts: { [name]: 'tsc' } },
});
const TREE = workspace({
  ...manifest('build'),
  'docs/rates.md': 'Rates\n',
  'AGENTS.md': 'Read `docs/rates.md`, and run `npm run build`.\n',
});

function commitOn(day, root, tree, ...options) {
  write(root, tree);
  git(root, 'add', '--all');
  succeed(root, ['git', 'commit', '--quiet', '--message=change', ...options], {
    env: { GIT_COMMITTER_DATE: `2040-01-0${day}T00:00:00Z` },
  });
}

/** The findings with the cache, which must be those without it. */
async function warmFixes(root) {
  const warm = await findingsAt(root);
  write(root, { '.ctx': null });
  expect(warm).toEqual(await findingsAt(root));
  return warm.map(({ fix }) => fix).join(' ');
}

test('the cache changes no finding after a merge, an amend, a switch or a graft', async () => {
  const root = repositoryWith(TREE);
  git(root, 'switch', '--quiet', '--create', 'side');
  commitOn(1, root, { 'docs/rates.md': null, ...manifest('make') });
  git(root, 'switch', '--quiet', 'main');
  commitOn(2, root, { 'docs/rates.md': null, 'docs/tax.md': 'Rates\n', ...manifest('compile') });
  await findingsAt(root);

  git(root, 'merge', '--quiet', '--no-edit', '--strategy=ours', 'side');
  expect(await warmFixes(root)).toMatch(/now compile.*now docs\/tax.md/);
  git(root, 'switch', '--quiet', 'side');
  expect(await warmFixes(root)).toMatch(/now make.*was removed/);
  commitOn(3, root, { 'docs/duty.md': 'Rates\n' }, '--amend');
  expect(await warmFixes(root)).toContain('now docs/duty.md');
  git(root, 'replace', '--graft', 'HEAD');
  expect(await warmFixes(root)).not.toContain('now docs/duty.md');
});

test('nor after a partial clone has got the old contents', async () => {
  const origin = repositoryWith(TREE);
  commitOn(1, origin, manifest('make'));
  git(origin, 'config', 'uploadpack.allowFilter', 'true');
  const root = join(folderWith({}), 'clone');
  git(origin, 'clone', '--quiet', '--filter=blob:none', `file://${origin}`, root);
  await findingsAt(root);
  git(root, 'show', 'HEAD~:package.json');
  expect(await warmFixes(root)).toContain('now make');
});
