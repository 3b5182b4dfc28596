import { commitAll, git, monorepo, read, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { pack, scratchFolders, VERSIONS } from './installs';
import { Workspace } from './runners';

const scratch = scratchFolders();

function create(version, tree = {}) {
  const packages = monorepo({ app: {}, lib: {} }, { 'packages/lib/src/index.ts': '', ...tree });
  delete packages['package.json'];
  return Workspace.create(
    scratch(),
    { runner: 'turbo', version, packageManager: 'npm' },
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

test('an older Turborepo gets one root task, and is told so', () => {
  const workspace = create(VERSIONS.olderTurbo);
  expect(workspace.exec(['ctx', 'init'])).toContain('So one root task writes all documents');
  expect(read(workspace.root, 'packages/lib/package.json')).not.toContain('agents-md');
  expectAffectedRunToSuffice(workspace);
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
