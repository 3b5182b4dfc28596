import { commitAll, ctx, folderWith, git, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { workspace } from './__tests__/checking';

const IMPORTS = {
  'packages/app/src/a.ts': "import 'ui';",
  'packages/app/src/b.ts': "import 'ui';",
  'tools/AGENTS.md': '`docs/gone.md`',
};

test('a pair of packages is one finding, below those about instructions', () => {
  expect(ctx(folderWith(workspace(IMPORTS)), 'check').stdout).toBe(`tools/AGENTS.md
  1: error dead-path: docs/gone.md does not exist. Correct or remove it.

Imports, error undeclared-dependency (1)
  packages/app/src/a.ts:1: app does not declare ui. The same goes for 1 more file. Add it to the dependencies in packages/app/package.json.

2 errors, 0 warnings.
`);
});

test('a baseline of single imports silences the pair, though its first import is gone', () => {
  const findings = ['a', 'b'].map((name) => ({
    file: `packages/app/src/${name}.ts`,
    rule: 'undeclared-dependency',
    subject: 'ui',
  }));
  const root = folderWith(
    workspace({
      'packages/app/src/b.ts': "import 'ui';",
      'ctx.baseline.json': { version: 1, findings },
    }),
  );
  expect(ctx(root, 'check')).toMatchObject({
    status: 0,
    stdout: 'No findings; 1 more in the baseline.\n',
  });
});

test('--base reports what the branch broke, and --fix mends only that', () => {
  const root = repositoryWith(
    workspace({
      ...IMPORTS,
      'AGENTS.md': 'Add to `docs/guide.md` and `docs/a.md`.\n',
      'docs/a.md': 'A\n',
    }),
  );
  git(root, 'mv', 'docs/a.md', 'docs/b.md');
  commitAll(root);
  git(root, 'checkout', '--quiet', '-b', 'work');
  git(root, 'mv', 'docs/guide.md', 'docs/start.md');
  git(root, 'mv', 'tools', 'scripts');
  write(root, { 'packages/app/src/0.ts': "import 'ui';" });
  commitAll(root);

  const { status, stdout } = ctx(root, 'check', '--base', 'main', '--json');
  expect([status, JSON.parse(stdout).findings.map(({ message }) => message)]).toEqual([
    1,
    ['docs/guide.md does not exist.'],
  ]);
  expect(ctx(root, 'check', '--base', 'main', '--fix')).toMatchObject({
    status: 0,
    stdout: 'fixed AGENTS.md:1: docs/guide.md is now docs/start.md\nNo findings.\n',
  });
  expect(git(root, 'status', '--porcelain').trim()).toBe('M AGENTS.md');
  expect(ctx(root, 'check', '--base', 'mian')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"main"'),
  });
});
