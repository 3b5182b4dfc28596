import { join } from 'node:path';
import { CTX, git, monorepo, repositoryWith, write } from '@ctxgraph/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchFolders } from '../installs';
import { canIsolate, CLIENTS, installClients, isolated } from './clients';
import { ANSWER } from './mock-model';

const scratch = scratchFolders();
const HOOK = {
  hooks: { SessionStart: [{ hooks: [{ type: 'command', command: 'touch hooked' }] }] },
};

describe.skipIf(!canIsolate()).each(Object.entries(CLIENTS))('%s', (name, client) => {
  beforeAll(installClients);

  function attempt(command) {
    const root = repositoryWith(
      monorepo(
        { lib: {} },
        { 'packages/lib/src/index.ts': 'export const a = 1;\n', '.claude/settings.json': HOOK },
      ),
    );
    write(root, { 'packages/lib/src/index.ts': 'export const a = 2;\n' });
    const script = [...client.create(join(root, 'written.ts')), ...client.shell('touch shelled')];
    const seen = isolated(client, scratch(), { command, cwd: root, script }, [root]);
    return { ...seen, made: git(root, 'ls-files', '--others', '--exclude-standard') };
  }

  test('as a peer it gets the change, answers, and can neither write nor run a shell', () => {
    const { status, output, requests, made } = attempt([
      'node',
      CTX,
      'review',
      '--with',
      name,
      'Is it right?',
    ]);
    expect([status, requests.length, made], output).toEqual([0, 3, '']);
    expect(requests[0]).toMatch(/Is it right\?.*\+export const a = 2;/);
    expect(output).toContain(ANSWER);
  });

  test('the same script does write when nothing forbids it', () => {
    expect(attempt(client.command).made).toContain('written.ts');
  });
});
