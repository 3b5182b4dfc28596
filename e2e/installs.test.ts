/** Runs the manual's own install lines. `CTX_LONG_HISTORY` adds those that build from a git URL. */

import { cpSync, existsSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { commitAll, environment, git, read, REPOSITORY, run, succeed } from '@ctxgraph/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { blockUnder, INSTALLING, installLines, managerLines, README } from './install-lines';
import { createRepository, installTools, scratchFolders, VERSIONS } from './installs';

const MANAGERS = {
  // The one that came with Node.
  npm: {},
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
  tarball = join(clone, succeed(clone, ['npm', 'pack']).trim().split('\n').at(-1));
  registry = succeed(clone, ['npm', 'config', 'get', 'registry']).trim();
});

/** A new monorepo with the tarball in `tools/`, and a shell that has the package manager. */
function monorepoFor(name) {
  const { spec, tree, packageManager } = MANAGERS[name];
  const tools = scratch();
  const env = {
    ...(spec && { PATH: `${installTools(tools, spec)}:${environment().PATH}` }),
    npm_config_registry: registry,
    npm_config_audit: 'false',
    npm_config_prefer_offline: 'true',
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_CACHE_FOLDER: join(tools, 'cache'),
    YARN_GLOBAL_FOLDER: join(tools, 'global'),
    YARN_ENABLE_TELEMETRY: '0',
  };
  const root = createRepository(scratch(), {
    '.gitignore': 'node_modules\n.yarn\n.pnp.*\n*.tgz\n',
    'package.json': { name: 'shop', private: true, workspaces: ['packages/*'], packageManager },
    'packages/lib/package.json': { name: 'lib', version: '1.0.0', main: 'index.ts' },
    'packages/lib/index.ts': 'export const answer = 42;\n',
    ...tree,
  });
  cpSync(tarball, join(root, 'tools', basename(tarball)));

  const shell = (cwd, line) => {
    const { status, stdout, stderr } = run(cwd, line.split(' '), { env });
    return { status, output: stdout + stderr };
  };
  return { root, shell, ...managerLines(name) };
}

/** Installs and commits, then does what a teammate would in a clone. Returns what the install printed. */
function expectShared({ root, shell, frozenInstall, start }, lines) {
  const outcomes = lines.map((line) => shell(root, line));
  for (const { status, output } of outcomes) expect(status, output).toBe(0);
  expect(shell(root, `${start} index`)).toMatchObject({ status: 0 });
  expect(read(root, 'packages/lib/INDEX.md')).toContain('answer');
  expect(shell(root, `${start} init`)).toEqual({
    status: 0,
    output: expect.stringContaining(start),
  });
  expect(JSON.parse(read(root, 'package.json')).scripts).toHaveProperty('agents-md');
  expect(shell(root, `${start} index`)).toMatchObject({ status: 0 });
  commitAll(root);
  expect(run(root, ['git', 'grep', '-l', '--fixed-strings', basename(root)]).stdout).toBe('');

  const teammate = join(scratch(), 'elsewhere/shop');
  git(root, 'clone', '--quiet', '.', teammate);
  rmSync(root, { recursive: true });
  for (const line of [frozenInstall, `${start} index --check`]) {
    const { status, output } = shell(teammate, line);
    expect(status, output).toBe(0);
  }
  expect(git(teammate, 'status', '--porcelain')).toBe('');
  return outcomes[0].output;
}

describe('packing', () => {
  const manifest = read(REPOSITORY, 'package.json');

  test("takes the scripts out of the tarball's manifest, and leaves the checkout's alone", () => {
    const packed = succeed(clone, ['tar', '-xzOf', tarball, 'package/package.json']);
    expect(JSON.parse(packed)).toEqual({ ...JSON.parse(manifest), scripts: undefined });
    expect(read(clone, 'package.json')).toBe(manifest);
  });

  test('ships every file of the build, such as the recorder, which nothing imports', () => {
    const packed = succeed(clone, ['tar', '-tzf', tarball]).split('\n');
    const built = readdirSync(join(clone, 'dist')).filter((name) => name.includes('.'));
    expect(built).toContain('recorder.cjs');
    expect(packed).toEqual(expect.arrayContaining(built.map((name) => `package/dist/${name}`)));
  });

  test('satisfies publint and Are the Types Wrong', () => {
    const bin = installTools(
      scratch(),
      `publint@${VERSIONS.publint}`,
      `@arethetypeswrong/cli@${VERSIONS.areTheTypesWrong}`,
    );
    expect(succeed(clone, [join(bin, 'publint'), 'run', tarball, '--strict'])).toContain(
      'All good',
    );
    // The package has no CommonJS build: each Node that it supports can require an ES module.
    const types = run(clone, [join(bin, 'attw'), tarball, '--profile', 'esm-only']);
    expect(types.status, types.stdout + types.stderr).toBe(0);
    expect(types.stdout).toContain('ctxgraph/plugin');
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

test('the manual gives no install line but those that the tests run', () => {
  const tested = [
    ...Object.keys(MANAGERS).map((name) => managerLines(name).install),
    ...['From a git URL', 'With nx add', 'Under the alias'].flatMap(blockUnder),
  ];
  expect(installLines(README)).not.toEqual([]);
  for (const line of installLines(README + INSTALLING)) expect(tested).toContain(line);
  expect(README).toContain(blockUnder('Installing')[1]);
});

describe('the committed tarball', () => {
  const [, addTarball] = blockUnder('Installing');

  test.each(Object.keys(MANAGERS))('serves a clone, and runs no script, with %s', (name) => {
    const monorepo = monorepoFor(name);
    const output = expectShared(monorepo, [monorepo.install, addTarball]);
    expect(output).not.toMatch(/prepare|install.scripts/);
  });
});

// Yarn 1 would build with unpinned dependencies, and Yarn 4 cannot read a `git+file:` URL.
describe('a git URL', () => {
  long('serves a clone with npm', () => {
    const [line] = blockUnder('From a git URL');
    expectShared(monorepoFor('npm'), [line.replace('<git URL>', gitUrl)]);
  });

  long('is refused by pnpm, which says why', () => {
    const { root, shell } = monorepoFor('pnpm');
    const { status, output } = shell(root, `pnpm add -Dw ctx@${gitUrl}`);
    expect(status).not.toBe(0);
    expect(output).toContain('needs to execute build scripts');
  });

  long('is not built by bun, and ctx says so', () => {
    const { root, shell } = monorepoFor('bun');
    expect(shell(root, `bun add -D ctx@${gitUrl}`)).toMatchObject({ status: 0 });
    expect(shell(root, 'bun run ctx index')).toEqual({
      status: 2,
      output: expect.stringMatching(NO_DIST),
    });
  });
});
