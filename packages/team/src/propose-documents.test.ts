import {
  commitAll,
  ctx,
  CTX,
  git,
  monorepo,
  read,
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

test('a dry run says what the real one would do, or that it cannot know', () => {
  const { root, remote } = stale();
  const dryRun = () => ctx(root, 'index', '--propose', '--dry-run');
  expect(dryRun().stdout).toContain('Would push');
  succeed(root, ['node', CTX, 'index', '--propose'], { env: standInForGh().env });
  expect(dryRun().stdout).toContain('is up to date');
  const amended = git(remote, 'commit-tree', `${BRANCH}^{tree}`, '-p', 'main', '-m', 'Mine');
  git(remote, 'update-ref', `refs/heads/${BRANCH}`, amended);
  expect(dryRun()).toMatchObject({ status: 2, stderr: expect.stringContaining('changed ours') });

  git(root, 'remote', 'set-url', 'origin', `${remote}/missing`);
  expect(dryRun()).toMatchObject({
    status: 0,
    stdout: expect.not.stringContaining('Would push'),
    stderr: expect.stringContaining('cannot be reached'),
  });
});

test.each([
  ['true', ''],
  ['input', ''],
  ['false', '* text=auto\n'],
])('each document keeps its line ends under autocrlf=%s and attributes %j', (value, attributes) => {
  const { root, remote } = stale();
  const [crlf, lf] = ['packages/lib/AGENTS.md', 'packages/lib/INDEX.md'];
  write(root, { [crlf]: `A note.\n\n${read(root, crlf)}`.replaceAll('\n', '\r\n') });
  commitAll(root);
  write(root, { '.git/info/attributes': attributes });
  git(root, 'config', 'core.autocrlf', value);
  succeed(root, ['node', CTX, 'index', '--propose'], { env: standInForGh().env });
  expect(git(remote, 'diff', '--name-only', 'main', BRANCH)).toContain(`${crlf}\n${lf}`);
  expect(git(remote, 'show', `${BRANCH}:${crlf}`)).not.toMatch(/[^\r]\n/);
  expect(git(remote, 'show', `${BRANCH}:${lf}`)).not.toContain('\r');
});

test("a submodule's projects count, and it stays a submodule", () => {
  const { root, remote } = stale();
  const inner = repositoryWith({ 'package.json': { name: 'inner', dependencies: { lib: '*' } } });
  git(root, '-c', 'protocol.file.allow=always', 'submodule', 'add', inner, 'packages/inner');
  commitAll(root);
  succeed(root, ['node', CTX, 'index', '--propose'], { env: standInForGh().env });
  expect(git(remote, 'ls-tree', BRANCH, 'packages/inner')).toMatch(/^160000/);
  expect(git(remote, 'show', `${BRANCH}:packages/lib/AGENTS.md`)).toContain('inner');
});
