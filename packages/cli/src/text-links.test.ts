/** With `core.symlinks=false`, git checks a link out as a text file. It is a link all the same. */

import {
  ctx,
  folderWith,
  git,
  linkTo,
  monorepo,
  read,
  repositoryWith,
  write,
} from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const LINKS = {
  'CLAUDE.md': 'AGENTS.md',
  'packages/a/AGENTS.md': '../../docs/a.md',
  '.claude/skills': '../.agents/skills',
  'ctx.config.yaml': 'config/ctx.yaml',
  'packages/b/src/shared': '../../a/src',
  'packages/b/src/same.ts': '../../a/src/index.ts',
  CODEOWNERS: 'config/owners',
};

function clones() {
  const origin = repositoryWith(
    monorepo(
      { a: {}, b: {} },
      {
        'AGENTS.md':
          'Read `.claude/skills/ship/SKILL.md` and [this](.claude/skills/ship/gone.md).\n',
        'docs/a.md': 'Notes on a.\n',
        '.agents/skills/ship/SKILL.md': '---\nname: ship\ndescription: Ships.\n---\n\nTag it.\n',
        'config/ctx.yaml': 'llmsTxt: true\n',
        'config/owners': '* @team\n',
        'packages/a/src/index.ts': 'export const a = 1;\n',
        'packages/b/src/index.ts':
          "import { a } from './shared/index';\nimport './same';\nexport const b = a;\n",
        ...Object.fromEntries(Object.entries(LINKS).map(([path, to]) => [path, linkTo(to)])),
      },
    ),
  );
  return ['true', 'false'].map((value) => {
    const home = folderWith({});
    git(home, 'clone', '--quiet', '--config', `core.symlinks=${value}`, origin, 'shop');
    return `${home}/shop`;
  });
}

test('every command answers and writes as it does in a checkout with links', () => {
  const [linked, plain] = clones();
  expect(read(plain, 'CLAUDE.md')).toBe('AGENTS.md');
  for (const args of [
    ['index', '--check'],
    ['index'],
    ['index', '--check'],
    ['graph', '--json'],
    ['check', '--json'],
    ['report', 'packages/a', '--print'],
    ['impact', 'packages/b/src/shared/index.ts'],
    ['doctor'],
    ['init', '--agents', 'claude,codex'],
    ['check', '--json'],
    ['clean', '--all'],
  ]) {
    expect(ctx(plain, ...args), args.join(' ')).toEqual(ctx(linked, ...args));
    expect(git(plain, 'status', '--porcelain')).toBe(git(linked, 'status', '--porcelain'));
    for (const [path, target] of Object.entries(LINKS)) expect(read(plain, path)).toBe(target);
  }
});

test('where git makes links, a file that someone put in the place of one is a file', () => {
  const [linked] = clones();
  write(linked, { 'packages/a/AGENTS.md': null });
  write(linked, { 'packages/a/AGENTS.md': 'Mine.\n' });
  ctx(linked, 'index');
  expect(read(linked, 'packages/a/AGENTS.md')).toMatch(/^Mine\.\n[^]*ctx:begin/);
});
