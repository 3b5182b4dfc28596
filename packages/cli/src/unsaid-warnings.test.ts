import { ctx, folderWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

test('questions say once that Nx is missing, and each time that a file is broken', () => {
  const root = folderWith({ 'package.json': { name: 'solo' }, 'nx.json': {}, 'a.ts': 'let = ;' });
  const [first, second] = [ctx(root, 'graph'), ctx(root, 'graph')];
  expect(first.stderr).toContain('Nx is not installed');
  expect(second.stderr).not.toContain('Nx is not installed');
  expect(second.stderr).toContain('a.ts:1');
  expect(second.stdout).toBe(first.stdout);
  for (const command of ['index', 'index', 'check', 'check'])
    expect(ctx(root, command).stderr).toContain('Nx is not installed');
});
