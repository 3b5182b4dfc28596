/** Runs the README's own install lines. `CTX_LONG_HISTORY` adds every package manager. */

import { cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { environment, git, read, REPOSITORY, run, succeed, write } from '@ctxgraph/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { createRepository, npmInstall, scratchFolders, VERSIONS } from './installs';

const MANAGERS = {
  npm: { spec: `npm@${VERSIONS.npm}` },
  pnpm: {
    spec: `pnpm@${VERSIONS.pnpm}`,
    tree: { 'pnpm-workspace.yaml': 'packages:\n  - packages/*\n' },
  },
  'Yarn 1': { spec: `yarn@${VERSIONS.yarnClassic}` },
  'Yarn 4': { spec: `@yarnpkg/cli-dist@${VERSIONS.yarn}`, packageManager: `yarn@${VERSIONS.yarn}` },
  bun: { spec: `bun@${VERSIONS.bun}` },
};
const NO_DIST = /^error: .*no dist\/.*git URL.*\n.*npm pack.*tarball/m;

const long = test.skipIf(!process.env.CTX_LONG_HISTORY);
const scratch = scratchFolders();
const readme = read(REPOSITORY, 'README.md');
let clone, gitUrl, tarball, registry;

beforeAll(() => {
  // Packing builds again, which would take `dist/` from under the other tests.
  clone = scratch();
  const paths = git(REPOSITORY, 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const path of paths.split('\0').filter(Boolean)) {
    if (existsSync(join(REPOSITORY, path))) cpSync(join(REPOSITORY, path), join(clone, path));
  }
  createRepository(clone, {});
  const remote = join(scratch(), 'ctxgraph.git');
  git(clone, 'clone', '--quiet', '--bare', '.', remote);
  gitUrl = `git+file://${remote}`;

  symlinkSync(join(REPOSITORY, 'node_modules'), join(clone, 'node_modules'));
  const [, packLine] = /^(npm pack.*?) +#/m.exec(readme);
  tarball = join(clone, succeed(clone, packLine.split(' ')).trim().split('\n').at(-1));
  registry = succeed(clone, ['npm', 'config', 'get', 'registry']).trim();
});

/** How the README says to install `ctx`, and to start it. */
function linesFor(name) {
  const pattern =
    name === 'npm'
      ? /^(npm install .*?) +#.*\n(npx .*?ctx) index/m
      : new RegExp(`^\\| ${name} +\\| \`(.*?)\` +\\| \`(.*?)\``, 'm');
  const [, install, start] = pattern.exec(readme);
  return { install, start };
}

/** Runs the README's install line in a new monorepo. */
function installWith(name, source) {
  const { spec, tree, packageManager } = MANAGERS[name];
  const tools = scratch();
  write(tools, { 'package.json': {} });
  npmInstall(tools, spec);
  const env = {
    PATH: `${join(tools, 'node_modules/.bin')}:${environment().PATH}`,
    npm_config_registry: registry,
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_CACHE_FOLDER: join(tools, 'cache'),
    YARN_GLOBAL_FOLDER: join(tools, 'global'),
    YARN_ENABLE_TELEMETRY: '0',
  };
  const root = createRepository(scratch(), {
    '.gitignore': 'node_modules\n.yarn\n.pnp.*\n',
    'package.json': { name: 'shop', private: true, workspaces: ['packages/*'], packageManager },
    'packages/lib/package.json': { name: 'lib', version: '1.0.0', main: 'index.ts' },
    'packages/lib/index.ts': 'export const answer = 42;\n',
    ...tree,
  });
  const { install, start } = linesFor(name);
  const command = install.replace(/<.*>/, '<>').split(' ');
  const { status, stdout, stderr } = run(
    root,
    command.map((word) => word.replace('<>', source)),
    { env },
  );
  const ctx = (...args) => run(root, [...start.split(' '), ...args], { env });
  return { root, start, status, output: stdout + stderr, ctx };
}

function expectWorking({ root, start, status, output, ctx }) {
  expect(status, output).toBe(0);
  expect(ctx('index')).toMatchObject({ status: 0 });
  expect(read(root, 'packages/lib/INDEX.md')).toContain('answer');
  expect(ctx('init')).toMatchObject({ status: 0, stdout: expect.stringContaining(start) });
  expect(JSON.parse(read(root, 'package.json')).scripts).toHaveProperty('agents-md');
}

describe('packing', () => {
  const manifest = read(REPOSITORY, 'package.json');

  test("takes the scripts out of the tarball's manifest, and leaves the checkout's alone", () => {
    const packed = succeed(clone, ['tar', '-xzOf', tarball, 'package/package.json']);
    expect(JSON.parse(packed)).toEqual({ ...JSON.parse(manifest), scripts: undefined });
    expect(read(clone, 'package.json')).toBe(manifest);
  });

  long('changes nothing when it fails', () => {
    const missing = join(scratch(), 'missing');
    expect(run(clone, ['npm', 'pack', '--pack-destination', missing]).status).not.toBe(0);
    expect(read(clone, 'package.json')).toBe(manifest);
  });

  long('heeds a dry run and a destination', () => {
    const folder = scratch();
    succeed(clone, ['npm', 'pack', '--pack-destination', folder, '--dry-run']);
    expect(readdirSync(folder)).toEqual([]);
    succeed(clone, ['npm', 'pack', '--pack-destination', folder]);
    const [name] = readdirSync(folder);
    const packed = succeed(folder, ['tar', '-xzOf', name, 'package/package.json']);
    expect(JSON.parse(packed)).not.toHaveProperty('scripts');
  });
});

test('without dist/, ctx names the cause and the remedy', () => {
  const root = scratch();
  git(root, 'clone', '--quiet', clone, '.');
  const { bin } = JSON.parse(read(root, 'package.json'));
  const { status, stdout, stderr } = run(root, [join(root, bin.ctx), 'index']);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(NO_DIST);
  expect(stderr.trim().split('\n')).toHaveLength(2);
});

describe('the tarball', () => {
  test('works with Yarn 1', () => {
    expectWorking(installWith('Yarn 1', tarball));
  });

  long('works with npm, which warns of no script', () => {
    const installed = installWith('npm', tarball);
    expectWorking(installed);
    expect(installed.output).not.toMatch(/prepare|install.scripts/);
  });

  long.each(['pnpm', 'Yarn 4', 'bun'])('works with %s', (name) => {
    expectWorking(installWith(name, tarball));
  });
});

// Yarn 1 would build with unpinned dependencies, and Yarn 4 cannot read a `git+file:` URL.
describe('a git URL', () => {
  long('works with npm', () => {
    expectWorking(installWith('npm', gitUrl));
  });

  long('is refused by pnpm, which says why', () => {
    const { status, output } = installWith('pnpm', gitUrl);
    expect(status).not.toBe(0);
    expect(output).toContain('needs to execute build scripts');
  });

  long('is not built by bun, and ctx says so', () => {
    const { status, output, ctx } = installWith('bun', gitUrl);
    expect(status, output).toBe(0);
    expect(ctx('index')).toMatchObject({ status: 2, stderr: expect.stringMatching(NO_DIST) });
  });
});
