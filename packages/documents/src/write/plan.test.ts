import { chmodSync, lstatSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { documents, folderWith, linkTo, monorepo, read, snapshot, write } from '@ctxgraph/testing';
import { describe, expect, test } from 'vitest';
import { clean, documentsOf, index } from '../__tests__/indexing';

const BLOCK = '<!-- ctx:begin -->\nold\n<!-- ctx:end -->\n';
const IMPORT = '<!-- ctx:begin -->\n\n@AGENTS.md\n\n<!-- ctx:end -->\n';
const workspace = (tree) => folderWith(monorepo({ a: {}, b: {} }, tree));

test('a second run touches nothing, and the mode is kept', async () => {
  const root = workspace({ 'AGENTS.md': 'Mine\n' });
  chmodSync(join(root, 'AGENTS.md'), 0o640);
  await index(root);
  const first = statSync(join(root, 'AGENTS.md'));
  expect(await index(root)).toMatchObject({ changes: [], current: 6 });
  expect(statSync(join(root, 'AGENTS.md'))).toMatchObject({
    ino: first.ino,
    mtimeMs: first.mtimeMs,
    mode: 0o100640,
  });
});

test('clean restores the workspace', async () => {
  const root = workspace({
    'CLAUDE.md': 'Rules',
    'packages/a/AGENTS.md': '# A\r\n',
    'docs/INDEX.md': 'Mine\n',
  });
  const before = snapshot(root);
  await index(root);
  await clean(root);
  expect(snapshot(root)).toEqual(before);
});

test("a removed project's block goes, and its file only if nothing else is in it", async () => {
  const root = workspace({ 'packages/b/AGENTS.md': 'Note\n' });
  await index(root);
  write(root, { 'packages/b/package.json': null });
  await index(root);
  expect(snapshot(join(root, 'packages/b'))).toEqual({ 'AGENTS.md': 'Note\n' });
});

test('blocks in fixtures and in nested workspaces are not ours', async () => {
  const foreign = { 'packages/a/fixtures/AGENTS.md': BLOCK, 'demo/x/INDEX.md': BLOCK };
  const root = workspace({ ...foreign, 'demo/pnpm-workspace.yaml': '' });
  await index(root);
  await clean(root);
  expect(documents(root)).toEqual(foreign);
});

test('a damaged file is named and left alone, and the others are written', async () => {
  const root = workspace({ 'packages/a/AGENTS.md': 'x\n<!-- ctx:begin -->\n' });
  const { refusals, changes } = await index(root);
  expect(refusals).toEqual([expect.stringMatching(/^packages\/a\/AGENTS\.md:2: /)]);
  expect([changes.length, read(root, 'packages/a/AGENTS.md')]).toEqual([
    5,
    'x\n<!-- ctx:begin -->\n',
  ]);
});

test('one project can be written alone', async () => {
  const root = workspace({ 'old/AGENTS.md': BLOCK });
  expect((await index(root, ['a'])).changes.map(({ path }) => path)).toEqual([
    'packages/a/AGENTS.md',
    'packages/a/INDEX.md',
  ]);
  await expect(index(root, ['aa'])).rejects.toThrow('There is no project "aa". Did you mean "a"?');
});

describe('other spellings', () => {
  test('an index.md moves our index to AGENTS.index.md', async () => {
    const root = workspace({});
    await index(root);
    write(root, { 'packages/a/index.md': 'A page' });
    await index(root);
    expect(Object.keys(documents(join(root, 'packages/a')))).toEqual([
      'AGENTS.index.md',
      'AGENTS.md',
    ]);
    expect(read(root, 'INDEX.md')).toContain('(packages/a/AGENTS.index.md)');
  });

  test('an agents.md is not doubled', async () => {
    expect((await index(workspace({ 'agents.md': '' }))).refusals).toEqual([
      expect.stringContaining('same file as agents.md'),
    ]);
  });
});

describe('CLAUDE.md', () => {
  test.each([
    [{}, undefined],
    [{ 'CLAUDE.md': 'Rules\n' }, IMPORT],
    [{ '.claude/CLAUDE.md': 'Rules\n' }, IMPORT],
    [{ 'ctx.config.yaml': 'claudeMd: true' }, IMPORT],
    [
      { 'ctx.config.yaml': 'claudeMd: false', 'CLAUDE.md': '', 'packages/a/CLAUDE.md': IMPORT },
      undefined,
    ],
    [{ 'CLAUDE.md': '', 'packages/a/CLAUDE.md': 'See @AGENTS.md\n' }, 'See @AGENTS.md\n'],
    [{ 'CLAUDE.md': '', 'packages/a/CLAUDE.md': '``` @AGENTS.md ```\n' }, '``` @AGENTS.md ```\n'],
    [
      { 'CLAUDE.md': '', 'packages/a/CLAUDE.md': 'See `@AGENTS.md`\n' },
      `See \`@AGENTS.md\`\n\n${IMPORT}`,
    ],
  ])('with %j', async (tree, expected) => {
    expect((await documentsOf(monorepo({ a: {} }, tree)))['packages/a/CLAUDE.md']).toBe(expected);
  });
});

describe('symbolic links', () => {
  test.each([
    ['CLAUDE.md', 'AGENTS.md', { 'AGENTS.md': 'Mine\n' }],
    ['AGENTS.md', 'CLAUDE.md', { 'CLAUDE.md': 'Mine\n' }],
    ['CLAUDE.md', 'AGENTS.md', {}],
  ])('%s to %s stays a link, and the target gets the facts once', async (link, target, tree) => {
    const root = workspace({ ...tree, [link]: linkTo(target) });
    await index(root);
    expect(lstatSync(join(root, link)).isSymbolicLink()).toBe(true);
    expect(read(root, target).match(/ctx:begin|# Workspace|@AGENTS/g)).toEqual([
      'ctx:begin',
      '# Workspace',
    ]);
    expect((await index(root)).changes).toEqual([]);
  });

  test("a package's link to the root's file does not overwrite it", async () => {
    const root = workspace({ 'AGENTS.md': '', 'packages/a/AGENTS.md': linkTo('../../AGENTS.md') });
    expect((await index(root)).warnings).toEqual([
      expect.stringContaining('packages/a/AGENTS.md is the same file as AGENTS.md'),
    ]);
    expect(read(root, 'AGENTS.md')).toContain('# Workspace');
  });

  test('nothing is written outside the workspace, or into code', async () => {
    const outside = folderWith({ 'notes.md': 'Theirs' });
    const root = workspace({
      'AGENTS.md': linkTo(join(outside, 'notes.md')),
      'INDEX.md': linkTo('package.json'),
    });
    expect((await index(root)).refusals).toEqual([
      'AGENTS.md: it links to a file outside the workspace.',
      'INDEX.md: it links to package.json, which is no instruction file.',
    ]);
    expect(read(outside, 'notes.md')).toBe('Theirs');
  });
});
