import { ctx, monorepo, read, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { skillText } from './skill-text';

const PATHS = ['.claude/skills/ctx-adopt/SKILL.md', '.agents/skills/ctx-adopt/SKILL.md'];

test('every command in the skill is one of the CLI', () => {
  const root = repositoryWith(monorepo({ lib: {} }, { 'packages/lib/src/index.ts': '' }));
  const commands = new Set(
    [...skillText('ctx').matchAll(/`ctx (\w[^`]*)`/g)].map(([, line]) => line),
  );
  expect(commands.size).toBeGreaterThan(8);
  for (const line of commands) {
    const { status, stderr } = ctx(
      root,
      ...line.replace('"<title>"', 'Title').replace('<target>', 'lib').split(' '),
    );
    expect(status, `${line}: ${stderr}`).toBeLessThan(2);
  }
  const ids = JSON.parse(ctx(root, 'doctor', '--json').stdout).checks.map(({ id }) => id);
  const named = [...skillText('ctx').matchAll(/^ +- ((?:`\w+`,? ?)+):/gm)].flatMap(([, list]) =>
    list.match(/\w+/g),
  );
  expect(ids.filter((id) => !named.includes(id)).sort()).toEqual(['documents', 'stack']);
  expect(named.filter((id) => !ids.includes(id))).toEqual([]);
});

test('it is renewed around what the user added, and left alone where they edited it', () => {
  const root = repositoryWith(monorepo({ lib: {} }));
  ctx(root, 'init', '--agents', 'claude,codex');
  expect(ctx(root, 'check').stdout).not.toContain('SKILL.md');
  const edited = read(root, PATHS[1]).replace('You write the prose.', 'Mine.');
  // Another package manager gives another text.
  write(root, {
    [PATHS[0]]: `${read(root, PATHS[0])}\nAsk Ops first.\n`,
    [PATHS[1]]: edited,
    'pnpm-lock.yaml': '',
  });
  expect(ctx(root, 'init', '--agents', 'claude,codex').stdout).toContain(
    `${PATHS[1]} has your edits`,
  );
  expect(read(root, PATHS[0])).toMatch(/pnpm exec ctx doctor[^]*Ask Ops first\.\n$/);
  ctx(root, 'clean', '--all');
  expect([read(root, PATHS[0]).includes('Ask Ops'), read(root, PATHS[1])]).toEqual([true, edited]);
});
