import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ctx, CTX, git, monorepo, REPOSITORY, repositoryWith, write } from '@ctxgraph/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchFolders } from '../installs';
import { canIsolate, FURTHER_CLIENTS, installClients, isolated } from './clients';

const scratch = scratchFolders();
const LIB = 'packages/lib/src/index.ts';
const TREE = monorepo(
  { app: {}, lib: {} },
  {
    '.gitignore': 'node_modules\n',
    'AGENTS.md': 'ROOT-RULE\n',
    'packages/app/AGENTS.md': 'APP-RULE\n',
    'packages/lib/AGENTS.md': 'LIB-RULE\n',
    [LIB]: 'export const one = 1;\n',
    'packages/app/src/index.ts': "import { one } from 'lib';\n",
  },
);

describe.skipIf(!canIsolate())('further clients', () => {
  beforeAll(installClients);

  test.each(Object.entries(FURTHER_CLIENTS))(
    '%s gets the note and the rules once',
    (name, client) => {
      const root = repositoryWith(TREE);
      mkdirSync(join(root, 'node_modules'));
      symlinkSync(REPOSITORY, join(root, 'node_modules/ctx'));
      ctx(root, 'init', '--agents', name.split(' ')[0]);
      const script = [
        ...client.edit(join(root, LIB), 'export const one = 1;', 'export const first = 1;'),
        ...client.create(join(root, 'packages/app/src/new.ts')),
      ];
      const { status, output, requests } = isolated(
        client,
        scratch(),
        { command: client.command, cwd: root, script },
        [],
      );
      expect([status, requests.length], output).toEqual([0, script.length + 1]);
      const parts = [
        'ROOT-RULE',
        'LIB-RULE',
        'APP-RULE',
        'index.ts has risk',
        'does not export one now',
      ];
      expect(parts.filter((part) => requests.at(-1).split(part).length !== 2)).toEqual([]);
      expect(requests.at(-1)).toMatch(/ctx\W{1,2}impact/);
    },
  );

  test('opencode 2 is refused as a peer, and so writes nothing', () => {
    const client = FURTHER_CLIENTS['opencode 2'];
    const root = repositoryWith(TREE);
    write(root, { [LIB]: 'export const one = 2;\n' });
    const command = ['node', CTX, 'review', '--with', 'opencode', 'Is it right?'];
    const script = client.create(join(root, 'written.ts'));
    const { status, output, requests } = isolated(
      client,
      scratch(),
      { command, cwd: root, script },
      [],
    );
    expect(
      [status, requests.length, git(root, 'ls-files', '--others', '--exclude-standard')],
      output,
    ).toEqual([1, 0, '']);
    expect(output).toContain('--pure');
  });
});
