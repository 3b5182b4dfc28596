import { join } from 'node:path';
import {
  commitAll,
  folderWith,
  git,
  monorepo,
  repositoryWith,
  run,
  write,
} from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { graphAt, graphOf } from '../__tests__/graphs';
import { readWorkspace } from './read-workspace';

test.each([
  ['in git', repositoryWith],
  ['outside git', folderWith],
])('%s, files are those that exist, are not ignored and are no secrets', async (_, make) => {
  const secrets = [
    '.env',
    '.env.local',
    '.npmrc',
    'tls/server.key',
    '.ssh/config',
    'db-credentials.json',
  ];
  const root = make({
    'package.json': {},
    '.gitignore': 'out/\n*.log\n',
    'src/.gitignore': '!keep.log\n',
    ...Object.fromEntries(
      [
        'src/tokenizer.ts',
        'src/secrets.ts',
        'src/keep.log',
        'a.log',
        'out/a.js',
        'node_modules/a/a.js',
        'gone.ts',
        ...secrets,
      ].map((path) => [path, '']),
    ),
  });
  write(root, { 'gone.ts': null, 'né w.ts': '' });
  expect([...(await graphAt(root)).files.keys()]).toEqual([
    '.gitignore',
    'né w.ts',
    'package.json',
    'src/.gitignore',
    'src/keep.log',
    'src/secrets.ts',
    'src/tokenizer.ts',
  ]);
});

test('a file with a merge conflict is listed once', async () => {
  const root = repositoryWith({ 'package.json': {}, 'a.ts': '1' });
  for (const [branch, text] of [
    ['one', '2'],
    ['other', '3'],
  ]) {
    git(root, 'switch', '--quiet', '--create', branch, 'main');
    write(root, { 'a.ts': text });
    commitAll(root);
  }
  expect(run(root, ['git', 'merge', 'one']).status).toBe(1);
  expect((await readWorkspace(root)).files.paths).toEqual(['a.ts', 'package.json']);
});

test('the root is found from inside a package', async () => {
  const root = folderWith(monorepo({ a: {} }, { 'packages/a/src/index.ts': '' }));
  expect((await readWorkspace(join(root, 'packages/a/src'))).root).toBe(root);
});

test('files have kinds', async () => {
  const kinds = {
    'src/a.ts': 'source',
    'src/app/app.config.ts': 'source',
    'app/api/test/route.ts': 'source',
    'test/offered.ts': 'source',
    'main.go': 'source',
    'src/a.spec.tsx': 'test',
    'src/a.test-d.ts': 'test',
    'test/plain.js': 'test',
    'checks/a.check.ts': 'test',
    'src/slow.test.ts': 'support',
    'test/helper.js': 'support',
    'src/__mocks__/a.ts': 'support',
    'src/a.stories.tsx': 'support',
    'test/fixtures/a.test.ts': 'support',
    'vite.config.ts': 'config',
    'src/logo.svg': 'asset',
  };
  const graph = await graphOf({
    ...Object.fromEntries(Object.keys(kinds).map((path) => [path, ''])),
    'package.json': { name: 'a', exports: { './test': './test/offered.ts' } },
    'test/plain.js': "describe.each([1])('a', () => {});",
    'ctx.config.yaml': 'tests: ["**/*.check.ts", "!**/slow.*"]',
  });
  expect(
    Object.fromEntries(Object.keys(kinds).map((path) => [path, graph.files.get(path).kind])),
  ).toEqual(kinds);
});
