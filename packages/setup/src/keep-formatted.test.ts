import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { commitAll, ctx, git, linkTo, monorepo, repositoryWith, run } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const PRETTIER = dirname(createRequire(import.meta.url).resolve('prettier/package.json'));

test('after index and init, Prettier and index --check both pass, and clean undoes it all', () => {
  const root = repositoryWith(
    monorepo(
      { a: { description: 'Works out the tax on an invoice, by region and by date.' } },
      {
        '.gitignore': 'node_modules\n',
        '.prettierrc': { proseWrap: 'always', printWidth: 50, semi: false, tabWidth: 4 },
        'node_modules/prettier': linkTo(PRETTIER),
        'CLAUDE.md': '# Mine\n',
        'packages/a/src/index.ts': 'export const a = 1\n',
      },
    ),
  );
  const prettier = (flag) =>
    run(root, [process.execPath, join(PRETTIER, 'bin/prettier.cjs'), flag, '.']);
  prettier('--write');
  commitAll(root);

  ctx(root, 'index');
  ctx(root, 'init', '--agents', 'claude,opencode');
  expect(prettier('--list-different')).toMatchObject({ status: 0, stdout: '' });
  expect(ctx(root, 'index', '--check').status).toBe(0);
  expect(ctx(root, 'init', '--agents', 'claude,opencode').stdout).not.toMatch(
    /^changed|your edits/m,
  );
  ctx(root, 'clean', '--all');
  expect(git(root, 'status', '--porcelain')).toBe('');
});
