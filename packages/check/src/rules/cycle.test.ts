import { folderWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { findingsAt, found, workspace } from '../__tests__/checking';

const APP = 'packages/app/src/a.ts';

test.each([
  [{ [APP]: "import './b';", 'packages/app/src/b.ts': "import './a';" }, [`cycle ${APP}:1`]],
  [
    {
      [APP]: "import './b'; export type A = 1;",
      'packages/app/src/b.ts': "import type { A } from './a';",
    },
    [],
  ],
  [
    {
      'ctx.config.yaml': 'check: { cycles: all }',
      [APP]: "export type A = 1;\nimport('./b');",
      'packages/app/src/b.ts': "import type { A } from './a';",
    },
    [`cycle ${APP}:2`],
  ],
])('cycles of files: %j', async (tree, expected) => {
  expect(await found(tree)).toEqual(expected);
});

test('a cycle between projects is one error', async () => {
  const tree = {
    'packages/app/package.json': { name: 'app', main: 'a.ts' },
    'packages/app/a.ts': "import 'ui';",
    'packages/ui/src/index.ts': "import 'app';",
  };
  expect(await findingsAt(folderWith(workspace(tree)))).toMatchObject([
    { rule: 'cycle', severity: 'error', file: 'packages/app/a.ts' },
  ]);
});

test.each([
  [
    'a helper that only tests use',
    {
      'packages/lib/src/setup.ts': "import 'app';",
      'packages/lib/src/a.test.ts': "import './setup';",
    },
  ],
  [
    'a stylesheet',
    { 'packages/lib/src/index.ts': "import '../../app/a.css';", 'packages/app/a.css': '' },
  ],
])('projects form no cycle through %s', async (_, tree) => {
  const findings = await found({ 'packages/app/src/index.ts': "import '@x/lib';", ...tree });
  expect(findings.filter((finding) => finding.startsWith('cycle'))).toEqual([]);
});

test.each([
  ['scripts', []],
  ['jobs', ['cycle']],
])('a way back through a file in %s/', async (folder, rules) => {
  const findings = await findingsAt(
    folderWith(
      workspace({
        'packages/app/package.json': { name: 'app', main: 'a.ts', dependencies: { '@x/lib': '*' } },
        'packages/app/a.ts': "import '@x/lib';",
        [`packages/lib/${folder}/seed.ts`]: "import 'app';",
      }),
    ),
  );
  expect(findings.map(({ rule }) => rule).filter((rule) => rule === 'cycle')).toEqual(rules);
});
