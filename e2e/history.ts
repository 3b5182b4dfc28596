/** A history of commits, after each of which the affected run must leave the documents true. */

import { commitAll, documents, git, read, succeed, write, type Tree } from '@ctxgraph/testing';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { install, pack, scratchFolders } from './installs';
import { playRandomHistory } from './random-history';
import { Workspace, type Setup, type Tasks } from './runners';
import { startRemoteCache } from './servers';

const manifest = (name: string, dependencies = {}): object => ({
  name,
  version: '1.0.0',
  main: 'src/index.ts',
  scripts: { build: 'node -e 0', test: 'node -e 0' },
  dependencies,
});

const TREE: Tree = {
  'CLAUDE.md': 'Rules\n',
  'packages/lib/package.json': manifest('lib'),
  'packages/lib/src/index.ts': 'export function one() { return 1; }\nexport function two() {}\n',
  'packages/app/package.json': manifest('app', { lib: '1.0.0' }),
  'packages/app/src/index.ts': "import { one } from 'lib';\n",
  'packages/web/package.json': manifest('web'),
  'packages/web/src/page.vue': '<script>\n</script>\n',
  'packages/demo/package.json': { name: 'demo', private: true },
  'packages/demo/src/index.ts': 'export const demo = 1;\n',
  'packages/idle/package.json': manifest('idle'),
  'packages/idle/src/index.ts': 'export const idle = 1;\n',
};

/** @param isShort leave out the steps that do not depend on the runner's version or the package manager. */
export function playHistory(setup: Setup, isShort = false): void {
  const { runner, version, packageManager, env = {} } = setup;
  describe([runner, version, packageManager, ...Object.keys(env)].join(' '), () => {
    const scratch = scratchFolders();
    const long = test.skipIf(isShort && !process.env.CTX_LONG_HISTORY);
    let workspace: Workspace;
    let root: string;

    /** Commits a change, runs what it affects, checks the result and commits that. */
    const step = (change: Tree, changesPackages = false): Tasks => {
      const base = git(root, 'rev-parse', 'HEAD');
      write(root, change);
      if (changesPackages) install(root, packageManager);
      commitAll(root);
      const tasks = workspace.run(['agents-md'], base);
      workspace.exec(['ctx', 'index', '--check']);
      commitAll(root);
      return tasks;
    };

    beforeAll(() => {
      root = scratch();
      workspace = Workspace.create(root, setup, pack(scratch()), TREE);
    });

    afterAll(() => {
      if (env.NX_DAEMON) workspace.exec(['nx', 'daemon', '--stop']);
    });

    test('the first run writes all documents, and they cause no build or test miss', () => {
      expect(workspace.run(['build', 'test']).misses).toHaveLength(4);
      expect(workspace.run(['agents-md']).misses).toEqual(['app', 'idle', 'lib', 'web']);
      expect(workspace.exec(['ctx', 'index', '--check'])).toBe('15 documents up to date.\n');
      expect(git(root, 'status', '--porcelain')).toMatch(/^(\s?\S+ \S+\.md\n?)+$/);
      commitAll(root);
      expect(workspace.run(['build', 'test'])).toEqual({
        hits: ['app', 'idle', 'lib', 'web'],
        misses: [],
      });
    });

    test('after a body-only edit every task is a hit, and no unaffected project has one', () => {
      const tasks = step({
        'packages/lib/src/index.ts':
          'export function one() { return 2; }\nexport function two() {}\n',
      });
      expect(tasks).toEqual({ hits: expect.arrayContaining(['lib']) as string[], misses: [] });
      expect(['app', 'lib']).toEqual(expect.arrayContaining(tasks.hits));
      expect(workspace.run(['agents-md']).hits).toEqual(['app', 'idle', 'lib', 'web']);
    });

    test('a new dependent, in a .vue file, misses only where documents change', () => {
      const { misses } = step({
        'packages/web/src/page.vue': "<script>\nimport { two } from 'lib';\n</script>\n",
      });
      expect(misses).toEqual(['web']);
      expect(read(root, 'packages/lib/AGENTS.md')).toContain('(fan-in 2)');
      // The workspace's task wrote the documents of `lib`, whose own task misses one run later.
      expect(workspace.run(['agents-md']).misses).toEqual(['lib']);
    });

    test('notes, committed or not, survive a hit from before them; a lost dependent goes', () => {
      const base = git(root, 'rev-parse', 'HEAD');
      const noted = (path: string): Tree => ({ [path]: `${read(root, path)}\nA note.\n` });
      write(root, {
        'packages/web/src/page.vue': TREE['packages/web/src/page.vue'] ?? '',
        ...noted('packages/lib/AGENTS.md'),
      });
      commitAll(root);
      write(root, noted('packages/web/INDEX.md'));
      const { hits } = workspace.run(['agents-md'], base);

      expect(hits).toEqual(expect.arrayContaining(['web']));
      expect(read(root, 'packages/lib/AGENTS.md')).toMatch(/\(fan-in 1\)[^]*A note/);
      expect(read(root, 'packages/web/INDEX.md')).toMatch(/fan-out 0[^]*A note/);
      commitAll(root);
    });

    test('a deleted or tampered block is restored by a hit', () => {
      const before = documents(root);
      const tampered = read(root, 'packages/lib/AGENTS.md').replace('fan-in 1', 'fan-in 9');
      write(root, {
        'packages/lib/AGENTS.md': tampered,
        'packages/app/INDEX.md': null,
        'INDEX.md': '',
      });
      expect(workspace.run(['agents-md']).misses).toEqual([]);
      expect(documents(root)).toEqual(before);
    });

    test('a change in a project that has no task reaches the documents of its dependency', () => {
      const tasks = step({ 'packages/demo/src/index.ts': "import 'lib';\n" });
      expect(tasks).toEqual({ hits: [], misses: [] });
      expect(read(root, 'packages/lib/AGENTS.md')).toContain('`demo`');
      step({ 'packages/demo/src/index.ts': '' });
    });

    test('a package is added, one is renamed, and the last dependent of another is deleted', () => {
      git(root, 'mv', 'packages/idle', 'packages/busy');
      step(
        {
          'packages/busy/package.json': read(root, 'packages/busy/package.json').replace(
            '"idle"',
            '"busy"',
          ),
          'packages/new/package.json': manifest('new'),
          'packages/app/package.json': null,
          'packages/app/src': null,
        },
        true,
      );
      expect(read(root, 'packages/lib/AGENTS.md')).toContain('(fan-in 0)');
      expect(Object.keys(documents(root)).filter((path) => path.endsWith('/INDEX.md'))).toEqual(
        ['busy', 'lib', 'new', 'web'].map((name) => `packages/${name}/INDEX.md`),
      );
    });

    long.each<[string, Tree, string, string]>([
      [
        'a README',
        { 'packages/lib/README.md': 'Counts to two.\n', 'packages/web/src/a.ts': "import '@x';" },
        'INDEX.md',
        'Counts to two.',
      ],
      [
        'a tsconfig',
        { 'tsconfig.json': { compilerOptions: { paths: { '@x': ['./packages/busy/src'] } } } },
        'packages/busy/AGENTS.md',
        '`web`',
      ],
      [
        'the config',
        { 'ctx.config.yaml': 'templates: t\nclaudeMd: false\n', 't/INDEX.md.ejs': 'One' },
        'packages/lib/INDEX.md',
        'One',
      ],
      ['a template', { 't/INDEX.md.ejs': 'Two' }, 'packages/lib/INDEX.md', 'Two'],
    ])('a change in %s arrives', (_, change, path, expected) => {
      step(change);
      expect(read(root, path)).toContain(expected);
    });

    long('agents-check fails on a dead path', () => {
      expect(() => workspace.run(['agents-check'])).not.toThrow();
      write(root, { 'GEMINI.md': '[a](gone.md)' });
      expect(() => workspace.run(['agents-check'])).toThrow('gone.md does not exist');
      write(root, { 'GEMINI.md': null });
    });

    long('editing a fragment reruns only the projects that it reaches', () => {
      const fragment = (text: string): Tree => ({
        'vue.agents.md': `---\nwhen: { files: ['**/*.vue'] }\n---\n${text}\n`,
      });
      step(fragment('Use setup.'));
      workspace.run(['agents-md']);
      const { misses } = step(fragment('Use props.'));
      expect([...misses, ...workspace.run(['agents-md']).misses]).toEqual(['web']);
      expect(read(root, 'packages/web/AGENTS.md')).toContain('Use props.');
    });

    long('a new version of ctx arrives', () => {
      const next = scratch();
      succeed(root, [
        'cp',
        '-RL',
        'node_modules/ctx/bin',
        'node_modules/ctx/dist',
        'node_modules/ctx/package.json',
        next,
      ]);
      const template = 'dist/templates/AGENTS.md.ejs';
      write(next, {
        [template]: `${read(next, template)}\nNew words.`,
        'package.json': read(next, 'package.json').replace(
          /"version": ".*"/,
          '"version": "99.0.0"',
        ),
      });
      install(root, packageManager, `ctx@file:${pack(next, next)}`);
      step({});
      expect(read(root, 'packages/lib/AGENTS.md')).toContain('New words.');
    });

    long('a clone at another path gets its documents from a remote cache', async () => {
      const remote = await startRemoteCache(runner, scratch());
      write(root, {
        'packages/lib/src/more.ts': "export * from './index';",
        '.nx/x': '',
        '.turbo/x': '',
      });
      write(root, { '.nx': null, '.turbo': null });
      commitAll(root);
      const clone = scratch();
      git(root, 'clone', '--quiet', '--depth=1', `file://${root}`, clone);
      install(clone, packageManager);
      write(clone, {
        'packages/lib/AGENTS.md': read(clone, 'packages/lib/AGENTS.md').replace('Risk', 'Luck'),
      });

      const { misses } = workspace.run(['agents-md'], undefined, remote);
      expect(misses).toContain('lib');
      expect(
        new Workspace(clone, { ...setup, env: { ...env, NX_DAEMON: 'false' } }).run(
          ['agents-md'],
          undefined,
          remote,
        ),
      ).toEqual({
        hits: misses,
        misses: [],
      });
      expect(documents(clone)).toEqual(documents(root));
      commitAll(root);
    });

    long(
      'a random history leaves no stale document and loses no note',
      { timeout: 3_600_000 },
      () => {
        step({ 'ctx.config.yaml': null });
        playRandomHistory(root, Number(process.env.CTX_LONG_HISTORY ?? 2), (change) => {
          // Nx passes over a change to documents alone, so something else changes with them.
          step({ ...change, 'packages/lib/tick.txt': git(root, 'rev-parse', 'HEAD') });
        });
      },
    );
  });
}
