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
  expect((await readWorkspace(root)).files.paths).toEqual([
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
