import { edgesOf, graphAt } from '@ctxgraph/graph-testing';
import { git, monorepo, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const TREE = monorepo(
  { lib: {}, app: {} },
  {
    'packages/lib/src/index.ts': '',
    'packages/app/src/index.ts': "import 'lib';",
    'media/a.mp4': '',
  },
);

test('a sparse checkout is refused if it lacks code, unless that is excluded', async () => {
  const root = repositoryWith(TREE);
  git(root, 'sparse-checkout', 'set', 'packages');
  expect(edgesOf(await graphAt(root))).toEqual(['app -> lib (runtime)']);

  git(root, 'sparse-checkout', 'set', '--sparse-index', 'packages/lib');
  await expect(graphAt(root)).rejects.toThrow(
    /sparse checkout lacks .* packages\/app\/package.json/,
  );
  write(root, { 'ctx.config.yaml': 'exclude: { files: [packages/app] }' });
  expect(edgesOf(await graphAt(root))).toEqual([]);
});

function withSubmodule(folder) {
  const root = repositoryWith({ ...TREE, '.gitmodules': `[submodule "a"]\n\tpath = ${folder}\n` });
  git(root, 'update-index', '--add', '--cacheinfo', `160000,${'1'.repeat(40)},${folder}`);
  return graphAt(root);
}

test('an absent submodule is refused where it could hold a project, and named elsewhere', async () => {
  await expect(withSubmodule('packages/admin')).rejects.toThrow(
    'The submodule packages/admin is not checked out',
  );
  expect((await withSubmodule('vendor/zlib')).warnings).toEqual([
    expect.stringContaining('vendor/zlib is not checked out'),
  ]);
});
