import { commitAll, git, monorepo, read, succeed, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { pack, scratchFolders, VERSIONS } from './installs';
import { Workspace } from './runners';

const scratch = scratchFolders();

function create(version, tree = {}, initFlags = []) {
  const packages = monorepo({ app: {}, lib: {} }, { 'packages/lib/src/index.ts': '', ...tree });
  delete packages['package.json'];
  return Workspace.create(
    scratch(),
    { runner: 'turbo', version, packageManager: 'npm', initFlags },
    pack(scratch()),
    packages,
  );
}

/** A change in `app` alone must reach the documents of `lib`. */
function expectAffectedRunToSuffice(workspace) {
  const { root } = workspace;
  workspace.run(['agents-md']);
  commitAll(root);
  const base = git(root, 'rev-parse', 'HEAD');
  write(root, { 'packages/app/src/index.ts': "import 'lib';" });
  commitAll(root);
  workspace.run(['agents-md'], base);
  expect(read(root, 'packages/lib/AGENTS.md')).toContain('(fan-in 1)');
}

/** Follows the line that `ctx init` prints, after a commit that holds an edit in `app` and its documents. */
function expectRemedyToWork(workspace) {
  const { root } = workspace;
  commitAll(root);
  const [remedy] = /export TURBO_SCM_HEAD=.*/.exec(workspace.exec(['ctx', 'init']));
  const affected = (before) => {
    const line = `${before}; node_modules/.bin/turbo ls --affected --output=json`;
    const listed = succeed(root, ['sh', '-c', line], { env: { TURBO_SCM_BASE: 'HEAD~2' } });
    return JSON.parse(listed).packages.items.map(({ name }) => name);
  };
  expect(affected('true')).toEqual(['app', 'lib']);
  expect(affected(remedy)).toEqual(['app']);
  expect(git(root, 'status', '--porcelain')).toBe('');
  write(root, { 'packages/lib/src/index.ts': '// Not committed.' });
  expect(affected(remedy)).toEqual(['app', 'lib']);
  git(root, 'checkout', '--', '.');
}

test('an older Turborepo gets one root task, and is told so', () => {
  const workspace = create(VERSIONS.olderTurbo);
  expect(workspace.exec(['ctx', 'init'])).toContain('So one root task writes all documents');
  expect(read(workspace.root, 'packages/lib/package.json')).not.toContain('agents-md');
  expectAffectedRunToSuffice(workspace);
  expectRemedyToWork(workspace);
});

test('with --future-flags a package without documents has no task, and a remedy keeps documents out of --affected', () => {
  const demo = { 'packages/demo/package.json': { name: 'demo', private: true } };
  const workspace = create(VERSIONS.turbo, demo, ['--future-flags']);
  const { root } = workspace;
  expect(workspace.run(['agents-md']).misses).toEqual(['app', 'lib']);
  expectAffectedRunToSuffice(workspace);
  expectRemedyToWork(workspace);

  write(root, { 'packages/demo/index.ts': "import 'lib';" });
  expect(workspace.run(['agents-md'], 'HEAD')).toEqual({ hits: [], misses: [] });
  expect(read(root, 'packages/lib/AGENTS.md')).toContain('`demo`');

  write(root, { 'packages/demo': null });
  expect(workspace.run(['agents-md']).hits).toContain('app');
  workspace.exec(['ctx', 'clean', '--all']);
  expect(read(root, 'turbo.json')).not.toContain('agents-md');
});

test('--affected is right with affectedUsingTaskInputs, and a document alone selects nothing', () => {
  const turbo = {
    agentGuidance: false,
    futureFlags: { affectedUsingTaskInputs: true },
    tasks: { lint: {} },
  };
  const workspace = create(VERSIONS.turbo, {
    'turbo.json': turbo,
    // It inherits nothing, so it needs inputs of its own.
    'packages/lib/turbo.json': {
      extends: ['//'],
      tasks: { lint: { extends: false, outputs: [] } },
    },
  });
  git(workspace.root, 'checkout', 'HEAD^', '--', 'packages/*/package.json');
  expect(workspace.exec(['ctx', 'init'])).toMatch(
    /only where a script has its name.*--future-flags/,
  );
  expectAffectedRunToSuffice(workspace);
  expect(git(workspace.root, 'status', '--porcelain')).toContain('packages/lib/AGENTS.md');
  const affected = workspace.exec(['turbo', 'run', 'lint', '--affected', '--dry=json'], {
    TURBO_SCM_BASE: 'HEAD^',
  });
  expect(JSON.parse(affected).tasks.map(({ taskId }) => taskId)).toEqual(['app#lint']);

  write(workspace.root, {
    'turbo.json': read(workspace.root, 'turbo.json').replace(
      '"agentGuidance": false',
      '"agentGuidance": true',
    ),
  });
  for (let run = 0; run < 2; run++) workspace.run(['agents-md'], undefined, { AI_AGENT: 'claude' });
  expect(read(workspace.root, 'AGENTS.md').match(/ctx:begin|BEGIN:turborepo/g)).toHaveLength(2);
  workspace.exec(['ctx', 'check']);
});
