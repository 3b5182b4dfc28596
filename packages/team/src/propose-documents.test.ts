import {
  commitAll,
  ctx,
  CTX,
  git,
  monorepo,
  repositoryWith,
  snapshot,
  succeed,
  write,
} from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { standInForGh, withRemote } from './__tests__/remotes';

const BRANCH = 'ctx/documents/main';

function stale() {
  const root = repositoryWith(monorepo({ app: {}, lib: {} }, { 'packages/lib/src/index.ts': '' }));
  ctx(root, 'index');
  write(root, { 'packages/app/src/index.ts': "import 'lib';" });
  commitAll(root);
  return { root, remote: withRemote(root) };
}

test("HEAD's documents become one branch and one pull request, and the checkout stays as it is", () => {
  const { root, remote } = stale();
  write(root, { 'packages/lib/AGENTS.md': 'Unsaved\n', 'packages/lib/src/draft.ts': 'go();' });
  git(root, 'add', 'packages/lib/src');
  const state = () => [
    snapshot(root),
    git(root, 'status', '--porcelain'),
    git(root, 'branch'),
    git(remote, 'rev-parse', 'main'),
  ];
  const [before, gh] = [state(), standInForGh()];
  const proposing = (...args) =>
    succeed(root, ['node', CTX, 'index', '--propose', ...args], { env: gh.env });

  expect(proposing('--dry-run')).toMatch(
    /`packages\/lib\/AGENTS.md`: the facts changed in "Before you change it"/,
  );
  expect(git(remote, 'branch')).not.toContain(BRANCH);
  expect(proposing()).toContain('Opened a pull request: https://example.com/pull/1');
  const commit = git(remote, 'rev-parse', BRANCH);
  expect(
    git(remote, 'diff', '--name-only', 'main', BRANCH)
      .trim()
      .split('\n')
      .filter((path) => !/(AGENTS|INDEX)\.md$/.test(path)),
  ).toEqual([]);
  expect(git(remote, 'show', `${BRANCH}:packages/lib/INDEX.md`)).toMatch(
    /^(?![^]*draft)[^]*Fan-in 1/,
  );

  expect(proposing()).toContain('is up to date');
  expect([git(remote, 'rev-parse', BRANCH), state()]).toEqual([commit, before]);
  expect(gh.calls().filter((call) => call.includes('create'))).toEqual(['pr create --base main']);
});

test("without gh it says how to go on, and it never drops a person's commit", () => {
  const { root, remote } = stale();
  expect(ctx(root, 'index', '--propose').stdout).toContain(
    `Open a pull request from ${BRANCH} into main`,
  );
  const theirs = git(remote, 'commit-tree', `${BRANCH}^{tree}`, '-p', BRANCH, '-m', 'Mine').trim();
  git(remote, 'update-ref', `refs/heads/${BRANCH}`, theirs);
  expect(ctx(root, 'index', '--propose')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Someone has added a commit'),
  });
  ctx(root, 'index');
  commitAll(root);
  expect(ctx(root, 'index', '--propose').stdout).toContain('nothing to propose');
});
