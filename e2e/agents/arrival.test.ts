import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { commitAll, CTX, git, monorepo, read, succeed, write } from '@ctxgraph/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { createRepository, install, pack, scratchFolders } from '../installs';
import { canIsolate, CLIENTS, installClients, INSTALLED, isolated } from './clients';

const TREE = monorepo(
  { app: {}, lib: {} },
  {
    '.gitignore': 'node_modules\n.yarn\n.pnp.*\n',
    'AGENTS.md': 'ROOT-RULE\n',
    'packages/lib/AGENTS.md': 'LIB-RULE\n',
    'packages/lib/src/index.ts': 'export const one = 1;\nexport const two = 2;\n',
    'packages/app/src/index.ts': "import { one, two } from 'lib';\n",
    // Enough files to fill an answer, which would count those of one folder.
    ...Object.fromEntries(
      Array.from({ length: 500 }, (_, i) => [
        `packages/app/src/${'long-name-'.repeat(8)}${i}/a.ts`,
        '',
      ]),
    ),
  },
);
const LONG = Object.keys(TREE).filter((path) => path.includes('long-name'));
const node = (path) => [process.execPath, join(INSTALLED, path)];
const INSTALLS = {
  npm: (root, spec) => install(root, 'npm', spec),
  pnpm(root, spec) {
    write(root, { 'pnpm-workspace.yaml': { packages: ['packages/*'] } });
    install(root, 'pnpm', spec);
  },
  'Yarn 1': (root, spec) =>
    succeed(root, [
      ...node('yarn/bin/yarn.js'),
      'add',
      '-D',
      '-W',
      spec,
      '--registry',
      registry(root),
    ]),
  'Yarn 4': (root, spec) => {
    write(root, { 'yarn.lock': '' });
    const server = registry(root);
    succeed(root, [...node('@yarnpkg/cli-dist/bin/yarn.js'), 'add', '-D', spec], {
      env: {
        YARN_NPM_REGISTRY_SERVER: server,
        YARN_UNSAFE_HTTP_WHITELIST: new URL(server).hostname,
        YARN_ENABLE_TELEMETRY: '0',
        YARN_NPM_MINIMAL_AGE_GATE: '0',
      },
    });
  },
  bun: (root, spec) =>
    succeed(root, [
      join(INSTALLED, '@oven/bun-linux-x64/bin/bun'),
      'add',
      '-D',
      spec,
      '--registry',
      registry(root),
    ]),
};
const registry = (root) => succeed(root, ['npm', 'config', 'get', 'registry']).trim();

const scratch = scratchFolders();
const roots = new Map();
const times = (text, part) => text.split(part).length - 1;

function workspace(manager, hasBridge) {
  const key = manager + hasBridge;
  if (!roots.has(key)) {
    const root = createRepository(scratch(), {
      ...TREE,
      ...(hasBridge && { 'CLAUDE.md': 'Mine\n' }),
    });
    INSTALLS[manager](root, `ctx@file:${pack(scratch())}`);
    for (const args of [['init', '--agents', Object.keys(CLIENTS).join()], ['index']])
      succeed(root, [process.execPath, CTX, ...args]);
    commitAll(root);
    roots.set(key, root);
  }
  git(roots.get(key), 'reset', '--hard');
  git(roots.get(key), 'clean', '--force');
  return roots.get(key);
}

/** The last request, which holds the whole conversation. */
function converse(name, place, manager, hasBridge, scriptIn) {
  const main = workspace(manager, hasBridge);
  const root = place === 'a worktree' ? join(scratch(), 'tree') : main;
  if (root !== main) git(main, 'worktree', 'add', '--detach', root);
  const client = CLIENTS[name];
  const script = scriptIn(client, join(root, 'packages/lib/src'));
  const cwd = place === 'a package' ? join(root, 'packages/lib') : root;
  const { output, requests, status } = isolated(
    client,
    scratch(),
    { command: client.command, cwd, script },
    [...new Set([main, root])],
  );
  expect([status, requests.length], output).toEqual([0, script.length + 1]);
  return { root, last: requests.at(-1) };
}

if (!canIsolate()) console.warn('Skipped: the clients need Linux on x64, and a network namespace.');

describe.skipIf(!canIsolate()).each(Object.keys(CLIENTS))('%s', (name) => {
  beforeAll(installClients);

  // All start ctx the same way, so each place is tried under each package manager by some client.
  const managers = Object.keys(INSTALLS);
  const places = ['the root', 'a package', 'a worktree'];
  const shift = Object.keys(CLIENTS).indexOf(name);
  const situations = process.env.CTX_LONG_HISTORY
    ? places.flatMap((place) => managers.map((manager) => [place, manager]))
    : managers.map((manager, index) => [places[(index + shift) % places.length], manager]);

  test.each(situations)('started in %s, under %s, gets each thing once', (place, manager) => {
    const { root, last } = converse(name, place, manager, true, (client, src) => [
      ...client.edit(join(src, 'index.ts'), 'export const one = 1;', 'export const one = 11;'),
      ...client.edit(join(src, 'index.ts'), 'export const two = 2;', 'export const second = 2;'),
      ...client.edit(join(src, 'index.ts'), 'export const one = 11;', 'export const one = 12;'),
      ...client.ask('find', { name: 'one' }),
      ...client.ask('impact', { targets: LONG }),
    ]);
    expect(read(root, 'packages/lib/src/index.ts')).toContain('12');
    const once = [
      'ROOT-RULE',
      'Finding the rest',
      'LIB-RULE',
      'index.ts has risk',
      'does not export two now',
      'index.ts#one: value in lib',
      'Ask about fewer targets',
    ];
    expect(Object.fromEntries(once.map((part) => [part, times(last, part)]))).toEqual(
      Object.fromEntries(once.map((part) => [part, 1])),
    );
    expect(last).not.toMatch(/\d+ (tokens|chars|characters) (truncated|omitted)|Output too large/i);
  });

  test.each([true, false])(
    "gets a package's rules with a new file there; bridge: %s",
    (hasBridge) => {
      const { root, last } = converse(name, 'the root', 'npm', hasBridge, (client, src) =>
        client.create(join(src, 'new.ts')),
      );
      expect([
        existsSync(join(root, 'packages/lib/src/new.ts')),
        times(last, 'ROOT-RULE'),
        times(last, 'LIB-RULE'),
      ]).toEqual([true, 1, 1]);
    },
  );
});
