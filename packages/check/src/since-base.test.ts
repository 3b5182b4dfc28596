import { commitAll, ctx, folderWith, git, repositoryWith, run, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { workspace } from './__tests__/checking';

test.for(['--ref-format=reftable', '--object-format=sha256'])(
  'a finding that history proves is not new in a repository made with %s',
  (format, { skip }) => {
    const root = folderWith(
      workspace({ 'AGENTS.md': 'Old `a.md`, and old `b.md`.\n', 'a.md': 'A\n', 'b.md': 'B\n' }),
    );
    if (run(root, ['git', 'init', '--quiet', '--initial-branch=main', format]).status !== 0) skip();
    commitAll(root);
    write(root, { 'a.md': null });
    commitAll(root);
    git(root, 'switch', '--quiet', '--create', 'work');
    write(root, { 'b.md': null });
    commitAll(root);
    const { findings } = JSON.parse(ctx(root, 'check', '--base', 'main', '--json').stdout);
    expect(findings.map(({ message }) => message)).toEqual(['b.md does not exist.']);
    expect(git(root, 'branch', '--show-current')).toBe('work');
  },
);

test('an old finding is not new where a submodule holds a project', () => {
  const root = repositoryWith(
    workspace({ 'AGENTS.md': 'See [old](old.md).\n\nSee [new](new.md).\n', 'new.md': '' }),
  );
  const inner = repositoryWith({ 'package.json': { name: 'inner' } });
  git(root, '-c', 'protocol.file.allow=always', 'submodule', 'add', inner, 'packages/inner');
  commitAll(root);
  write(root, { 'new.md': null });
  const { findings } = JSON.parse(ctx(root, 'check', '--base', 'main', '--json').stdout);
  expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining('new.md')]);
});
