import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { documentsOf } from '../__tests__/indexing';

const root = (fields) => ({ 'package.json': { workspaces: ['packages/*'], ...fields } });
const nodeIn = (document) => /Node .*\)\./.exec(document)?.[0];

test.each([
  [{ '.nvmrc': '\uFEFF# pinned\r\nv22.1.0 \r\n' }, 'Node 22.1.0 (`.nvmrc`).'],
  [{ '.node-version': 'lts/iron' }, 'Node `lts/iron` (`.node-version`).'],
  [{ '.tool-versions': 'ruby 3.3.0\nnodejs 20.9.0 18.0.0\n' }, 'Node 20.9.0 (`.tool-versions`).'],
  [{ 'mise.toml': '[env]\nnode = "1"\n[tools]\nnode = ["22", "20"]\n' }, 'Node 22 (`mise.toml`).'],
  [{ '.mise.toml': '[tools]\nnode = { os = "x", version = "22" }' }, 'Node 22 (`.mise.toml`).'],
  [{ 'mise.toml': '[tools.node]\nversion = "22"\n' }, 'Node 22 (`mise.toml`).'],
  [
    { 'pnpm-workspace.yaml': 'packages: [packages/*]\nuseNodeVersion: 22.2.0\n' },
    'Node 22.2.0 (`pnpm-workspace.yaml`).',
  ],
  [root({ volta: { node: '20.1.0' }, engines: { node: '>=18' } }), 'Node 20.1.0 (`volta`).'],
  [
    root({ devEngines: { runtime: [{ name: 'node', version: '^22' }] } }),
    'Node `^22` (`devEngines`).',
  ],
  [
    { '.nvmrc': '18', ...root({ engines: { node: '>=20' } }) },
    'Node 18 (`.nvmrc`), but `>=20` (`engines`).',
  ],
  [{ '.nvmrc': '22', '.node-version': '22.3.0' }, 'Node 22 (`.nvmrc`).'],
  [{ '.nvmrc': 'ask Ann', ...root({ engines: { node: '*' } }) }, undefined],
])('%j gives %j', async (files, expected) => {
  const written = await documentsOf(monorepo({ a: {}, b: {} }, files));
  expect(nodeIn(written['AGENTS.md'])).toBe(expected);
  expect(nodeIn(written['packages/a/AGENTS.md'])).toBeUndefined();
});

test('a single package gives its version too', async () => {
  const written = await documentsOf({ 'package.json': { name: 'a' }, 'a.ts': '', '.nvmrc': '22' });
  expect(nodeIn(written['AGENTS.md'])).toBe('Node 22 (`.nvmrc`).');
});
