/** A checkout from someone else: an unpacked archive with its own `.git/`, or a pull request. */

import { chmodSync, existsSync, utimesSync } from 'node:fs';
import {
  commitAll,
  ctx,
  folderWith,
  git,
  linkTo,
  monorepo,
  read,
  repositoryWith,
  run,
  write,
} from '@ctxgraph/testing';
import { describe, expect, test } from 'vitest';

const FILE = 'packages/a/src/index.ts';
const workspace = (tree = {}) => monorepo({ a: {} }, { [FILE]: 'export const a = 1;\n', ...tree });
const printed = ({ stdout, stderr }) => stdout + stderr;

describe('--untrusted runs nothing that git is told to', () => {
  const QUESTIONS = [
    ['check'],
    ['check', '--base', 'HEAD~'],
    ['pack', '--base', 'HEAD~'],
    ['impact', '--base', 'HEAD~'],
  ];
  const setting = (key) => (root, program) => git(root, 'config', key, program);

  test.each([
    ['a file monitor', setting('core.fsmonitor'), ['status']],
    ['a clean filter', setting('filter.mine.clean'), ['diff']],
    ['a smudge filter', setting('filter.mine.smudge'), ['cat-file', '--filters', `HEAD:${FILE}`]],
    ['a diff driver', setting('diff.mine.command'), ['diff', 'HEAD~']],
    ['a text conversion', setting('diff.mine.textconv'), ['diff', 'HEAD~']],
    ['an external diff', setting('diff.external'), ['diff', 'HEAD~']],
    [
      'a setting in an included file',
      (root, program) => {
        write(root, { 'more.conf': `[filter "mine"]\nclean = ${program}\n` });
        git(root, 'config', 'include.path', '../more.conf');
      },
      ['diff'],
    ],
    [
      'a hook',
      (root, program) => write(root, { '.git/hooks/post-index-change': linkTo(program) }),
      ['add', '--all'],
    ],
  ])('%s', (_, arrange, plainGit) => {
    const outside = folderWith({});
    write(outside, { program: `#!/bin/sh\ntouch ${outside}/ran\n` });
    chmodSync(`${outside}/program`, 0o755);
    const root = repositoryWith(
      workspace({
        '.gitattributes': '*.ts filter=mine diff=mine\n',
        'packages/a/old.ts': '1;\n',
        'AGENTS.md': 'See `packages/a/old.ts`.\n',
      }),
    );
    write(root, { [FILE]: 'export const b = 1;\n', 'packages/a/old.ts': null });
    commitAll(root);
    write(root, { [FILE]: 'export const c = 1;\n' });
    utimesSync(`${root}/${FILE}`, 1, 1);
    arrange(root, `${outside}/program`);

    for (const question of QUESTIONS) {
      const outcome = ctx(root, ...question, '--untrusted');
      expect(outcome.status, printed(outcome)).toBeLessThan(2);
    }
    expect(existsSync(`${outside}/ran`)).toBe(false);
    run(root, ['git', ...plainGit]);
    expect(existsSync(`${outside}/ran`)).toBe(true);
  });

  test('nor fetches what a partial clone lacks through its command', () => {
    const outside = folderWith({});
    const root = repositoryWith(workspace());
    const blob = git(root, 'rev-parse', `HEAD:${FILE}`);
    write(root, {
      [FILE]: 'export const b = 1;\n',
      [`.git/objects/${blob.slice(0, 2)}/${blob.slice(2)}`]: null,
    });
    git(root, 'config', 'remote.origin.url', outside);
    git(root, 'config', 'remote.origin.promisor', 'true');
    git(root, 'config', 'remote.origin.uploadpack', `touch ${outside}/ran; false`);
    ctx(root, 'impact', '--base', 'HEAD', '--untrusted');
    expect(existsSync(`${outside}/ran`)).toBe(false);
    run(root, ['git', 'cat-file', 'blob', blob], { env: { GIT_NO_LAZY_FETCH: '0' } });
    expect(existsSync(`${outside}/ran`)).toBe(true);
  });
});

describe('--untrusted reads nothing outside the workspace', () => {
  test.each([
    ['CODEOWNERS', '* @elsewhere\n', ['impact', FILE]],
    ['ctx.config.yaml', 'elsewhere: 1\n', ['index', '--check']],
    ['workspace.yml', 'schema: awac/elsewhere\n', ['index', '--check']],
  ])('through a link called %s', (name, text, question) => {
    const outside = folderWith({ file: text });
    const root = repositoryWith(workspace({ [name]: linkTo(`${outside}/file`) }));
    expect(printed(ctx(root, ...question))).toContain('elsewhere');
    expect(printed(ctx(root, ...question, '--untrusted'))).not.toContain('elsewhere');
  });

  test.each(['.git/owners', '.env'])('nor %s, which is inside it', (target) => {
    const root = repositoryWith(workspace({ CODEOWNERS: linkTo(target) }));
    write(root, { [target]: '* @token\n' });
    expect(printed(ctx(root, 'impact', FILE, '--untrusted'))).not.toContain('@token');
  });

  test('nor a rule set whose package is a link', () => {
    const outside = folderWith({ 'a.agents.md': 'From elsewhere.\n' });
    const root = repositoryWith(
      workspace({ 'ctx.config.yaml': 'extends: [rules]\n', 'node_modules/rules': linkTo(outside) }),
    );
    expect(printed(ctx(root, 'index', '--check'))).toContain('elsewhere');
    expect(printed(ctx(root, 'index', '--check', '--untrusted'))).not.toContain('elsewhere');
  });

  test('and still follows a link inside it, and finds the owners above it', () => {
    const nested = Object.entries(
      workspace({ 'ctx.config.yaml': linkTo('real.yaml'), 'real.yaml': 'depth: 1\n' }),
    );
    const root = repositoryWith({
      CODEOWNERS: '* @team\n',
      ...Object.fromEntries(nested.map(([path, content]) => [`web/${path}`, content])),
    });
    expect(ctx(`${root}/web`, 'impact', FILE, '--untrusted').stdout).toContain('@team');
  });
});

test('a cache that git tracks is neither read, written nor removed', () => {
  const root = repositoryWith(workspace());
  ctx(root, 'index');
  ctx(root, 'impact', FILE);
  git(root, 'add', '--force', '.ctx');
  commitAll(root);
  write(root, { [FILE]: 'export const b = 1;\n' });

  expect(ctx(root, 'index').stderr).toContain('Git tracks files in .ctx/');
  expect(read(root, 'packages/a/INDEX.md')).toContain('`b`');
  ctx(root, 'impact', FILE);
  ctx(root, 'clean', '--all');
  expect(git(root, 'status', '--porcelain', '--ignored', '.ctx')).toBe('');
});

test("a line break in a file's name starts no line of any command's output", () => {
  const odd = 'packages/a/src/x\n::error::y';
  const root = repositoryWith(
    monorepo(
      { a: { scripts: { test: 'vitest run' }, devDependencies: { vitest: '4' } } },
      {
        [FILE]: 'export const a = 1;\n',
        [`${odd}.ts`]: "import { a } from './index';\nimport './gone';\nexport const y = a;\n",
        [`${odd}.test.ts`]: "import { a } from './index';\ntest('a', () => a);\n",
        [`${odd}/AGENTS.md`]: 'See [this](gone.md).\n',
        [`${odd}-gone.ts`]: 'export const z = 1;\n',
        [`${odd}-broken.ts`]: 'export const = ;\n',
      },
    ),
  );
  write(root, { [`${odd}-gone.ts`]: null, [FILE]: 'export const b = 1;\n' });
  for (const args of [
    ['index', '--check'],
    ['tests', FILE],
    ['tests', '--base', 'HEAD'],
    ['impact', '--base', 'HEAD'],
    ['impact', '--base', 'HEAD', '--format', 'markdown'],
    ['impact', FILE, '--why', `${odd}.ts`],
    ['pack', '--base', 'HEAD'],
    ['check'],
    ['check', '--format', 'github'],
    ['report'],
  ]) {
    const output = printed(ctx(root, ...args));
    expect(output, args.join(' ')).toContain('error');
    expect(output, args.join(' ')).not.toMatch(/^\s*::error::y/m);
  }
});
