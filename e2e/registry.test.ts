/**
 * Publishes to Verdaccio, and runs the manual's lines for a registry against it.
 * `CTX_LONG_HISTORY` builds the earlier releases from their commits.
 */

import { chmodSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { commitAll, git, monorepo, read, REPOSITORY, run, succeed, write } from '@ctxgraph/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { blockUnder } from './install-lines';
import { createRepository, npmInstall, pack, scratchFolders, VERSIONS } from './installs';
import { readRelease, releaseNames } from './releases/release';
import { buildRelease, packVersionOnly, versionOf } from './releases/tarball';
import { GIT_HOOK } from './releases/workspace';
import { startRegistry } from './servers';

const { version, dependencies } = JSON.parse(read(REPOSITORY, 'package.json'));
const NEW_WORKSPACE = monorepo(
  { lib: {} },
  { 'nx.json': { analytics: false }, 'packages/lib/src/index.ts': 'export const answer = 42;\n' },
);

const scratch = scratchFolders();
let registry, root, installed;

beforeAll(async () => {
  registry = await startRegistry(scratch());
  const packRelease = process.env.CTX_LONG_HISTORY ? buildRelease : packVersionOnly;
  const earlier = releaseNames()
    .filter((name) => versionOf(name) !== version)
    .sort((a, b) => versionOf(a).localeCompare(versionOf(b), 'en', { numeric: true }))
    .map((name) => packRelease(name, scratch()));
  for (const tarball of earlier) shell(`npm publish ${basename(tarball)}`, dirname(tarball));
  const [publish] = blockUnder('From your own registry');
  shell(publish.replace('<your registry>', registry.url), dirname(pack(scratch())));

  // Verdaccio has no uplink, so Nx and our dependencies come from the usual registry, once.
  root = createRepository(scratch(), { 'package.json': {} });
  const ours = Object.entries(dependencies).map((entry) => entry.join('@'));
  npmInstall(root, `nx@${VERSIONS.nx}`, ...ours);
  installed = JSON.parse(read(root, 'package.json')).devDependencies;
  commitAll(root);
  git(root, 'tag', 'installed');
});

afterAll(() => registry?.stop());

function shell(line, cwd = root) {
  // Otherwise `nx migrate` would download the newest Nx, and run that.
  return succeed(cwd, line.split(' '), { env: { ...registry.env, NX_MIGRATE_USE_LOCAL: 'true' } });
}

/** Replaces the workspace's files, and keeps the install of Nx. */
function open({ [GIT_HOOK]: hook, ...files }) {
  git(root, 'reset', '--quiet', '--hard', 'installed');
  git(root, 'clean', '--quiet', '--force', '-dx', '--exclude=/node_modules');
  rmSync(join(root, GIT_HOOK), { force: true });
  write(root, files);
  const manifest = JSON.parse(read(root, 'package.json'));
  write(root, { 'package.json': { ...manifest, devDependencies: installed } });
  commitAll(root);
  if (hook === undefined) return;
  write(root, { [GIT_HOOK]: hook });
  chmodSync(join(root, GIT_HOOK), 0o755);
}

/** The releases were recorded under the alias, which `nx migrate` cannot follow. */
function underOwnName(files) {
  return { ...files, 'nx.json': files['nx.json'].replace(/"ctx(?=[/:])/g, '"ctxgraph') };
}

function expectSetUp(name, spec) {
  expect(JSON.parse(read(root, 'package.json')).devDependencies[name]).toEqual(spec);
  expect(JSON.parse(read(root, 'nx.json')).plugins).toEqual([
    expect.objectContaining({ plugin: `${name}/plugin` }),
  ]);
  expect(JSON.parse(read(root, `node_modules/${name}/package.json`)).version).toBe(version);
}

test('nx add installs it under its own name, and sets it up', () => {
  open(NEW_WORKSPACE);
  const [add, generate] = blockUnder('With nx add');
  shell(add);
  expectSetUp('ctxgraph', expect.stringContaining(version));
  shell(generate);
  expect(read(root, 'packages/lib/INDEX.md')).toContain('answer');
});

test('the alias serves a workspace that installed a tarball before', () => {
  open({ ...readRelease('7f03f19').nx, 'packages/lib/src/more.ts': 'export const more = 1;\n' });
  for (const line of blockUnder('Under the alias')) shell(line);
  expectSetUp('ctx', `npm:ctxgraph@^${version}`);
  expect(read(root, 'packages/lib/INDEX.md')).toContain('more.ts');
});

test.each(releaseNames().filter((name) => versionOf(name) !== version))(
  'nx migrate leads from release %s, after which a commit needs no install',
  (name) => {
    open(underOwnName(readRelease(name).nx));
    shell(`npm install -D ctxgraph@${versionOf(name)}`);
    const [plan, migrate] = blockUnder('With nx migrate');
    shell(plan);
    expect(JSON.parse(read(root, 'migrations.json')).migrations).toContainEqual(
      expect.objectContaining({ package: 'ctxgraph', name: 'renew-settings' }),
    );
    shell(migrate);
    expectSetUp('ctxgraph', version);
    expect(read(root, '.nxignore')).toContain('AGENTS.md');
    expect(read(root, '.gitattributes')).toContain('linguist-generated');

    const bare = createRepository(scratch(), {});
    write(bare, { [GIT_HOOK]: read(root, GIT_HOOK) });
    chmodSync(join(bare, GIT_HOOK), 0o755);
    expect(run(bare, ['git', 'commit', '--allow-empty', '--message', 'Migrate'])).toMatchObject({
      status: 0,
      stderr: 'ctx is not installed, so the documents were not updated.\n',
    });
  },
);
