/** Holds the built product to what teams stored with each release. */

import { existsSync } from 'node:fs';
import { commitAll, CTX, folderWith, git, read, succeed, write } from '@ctxgraph/testing';
import { beforeEach, describe, expect, test } from 'vitest';
import { readRelease, releaseNames } from './release';
import { missing } from './surface/fields';
import { COPY, jsonFields, openTeam, pushTo, rule, teamCtx } from './team';

const teams = releaseNames()
  .map((name) => [name, readRelease(name).team])
  .filter(([, team]) => team);

describe.each(teams)("a team's workspace of release %s", (_, team) => {
  let home, root;
  const json = (...args) => JSON.parse(teamCtx(root, ...args, '--json').stdout);
  const branchesOf = (remote) =>
    git(`${home}/${remote}`, 'branch', '--list', 'ctx/*', '--format=%(refname:short)').split('\n');

  beforeEach(() => {
    home = folderWith({});
    root = openTeam(home, team);
  });

  test('keeps the fields of its JSON', () => {
    for (const [question, fields] of Object.entries(team.fields))
      expect(missing(fields, jsonFields(root, question)), question).toEqual([]);
  });

  test('its lock and copies show the edit, the conflict and the offer', () => {
    const [stack] = json('stack', 'status').stacks;
    expect(stack.edited).toContainEqual(expect.stringContaining('rules/testing.md'));
    expect(stack.conflicts).toEqual([expect.stringContaining('rules/naming.md')]);
    expect(stack.waiting.map(({ branch }) => branch)).toEqual(branchesOf('core.git'));
  });

  test('the documents have its rules, our side of the conflict, its records and its repository', () => {
    expect(teamCtx(root, 'index').status).toBe(0);
    const agents = read(root, 'AGENTS.md');
    for (const text of ['Test ours first.', 'Read the whole change.', 'our way', 'Serves the shop'])
      expect(agents).toContain(text);
    expect(agents).not.toContain('their way');
    expect(read(root, '.claude/skills/ship/SKILL.md')).toContain('Tag it.');
    const [{ records }] = json('impact', 'packages/lib/src/tax.ts').targets;
    expect(records.map(({ kind }) => kind)).toEqual(
      expect.arrayContaining(['decision', 'plan', 'spec', 'issue']),
    );
    expect(json('check').findings.filter(({ rule }) => rule === 'bad-record')).toEqual([]);
    expect(teamCtx(root, 'new', 'decision', 'Later').stdout).toMatch(/0003-later\.md/);
  });

  test('sync merges against the versions in its lock', () => {
    write(root, { [`${COPY}/rules/naming.md`]: '- Name things both ways.\n' });
    pushTo(home, 'core.git', { 'rules/testing.md': rule('Test first.', 'Test theirs last.') });
    expect(teamCtx(root, 'stack', 'sync').status).toBe(0);
    expect(read(root, `${COPY}/rules/testing.md`)).toBe(
      rule('Test ours first.', 'Test theirs last.'),
    );
    expect(read(root, `${COPY}/rules/naming.md`)).toBe('- Name things both ways.\n');
    expect(existsSync(`${root}/backend/README.md`)).toBe(true);
  });

  test('promote and --propose go on beside the branches that it pushed', () => {
    const [offer, proposal] = [branchesOf('core.git'), branchesOf('origin.git')];
    write(root, {
      [`${COPY}/rules/testing.md`]: rule('Test ours first.', 'Test ours last.'),
      'packages/lib/src/later.ts': 'export const later = 1;\n',
    });
    commitAll(root);
    git(root, 'push', '--quiet');
    expect(teamCtx(root, 'stack', 'promote', `${COPY}/rules/testing.md`).status).toBe(0);
    expect(teamCtx(root, 'index', '--propose').status).toBe(0);

    expect(branchesOf('origin.git')).toEqual(proposal);
    // An offer's branch is named after its clone, and this is another one.
    const offered = (branch) => git(`${home}/core.git`, 'show', `${branch}:rules/testing.md`);
    expect(offered(offer[0])).toBe(rule('Test ours first.', 'Test last.').trim());
    expect(branchesOf('core.git').map(offered)).toContainEqual(
      expect.stringContaining('ours last'),
    );
    expect(git(`${home}/origin.git`, 'show', `${proposal[0]}:packages/lib/INDEX.md`)).toContain(
      'later.ts',
    );
  });

  test('its lanes are checked, briefed, and removed once merged', () => {
    expect(json('lane', 'check')).toMatchObject({
      strays: [{ lane: 'lib', file: 'packages/app/notes.txt', owner: 'app' }],
      clashes: [{ lane: 'lib', user: 'app' }],
    });
    const cwd = `${root}.lanes/app`;
    const input = JSON.stringify({ hook_event_name: 'SessionStart', session_id: 's', cwd });
    const brief = succeed(cwd, [process.execPath, CTX, 'hook'], { input });
    expect(brief).toContain('packages/app/**');
    expect(brief).toContain('Answer me in French.');

    expect(teamCtx(root, 'lane', 'remove', 'lib').status).toBe(2);
    git(root, 'merge', '--quiet', 'lane/lib');
    expect(teamCtx(root, 'lane', 'remove', 'lib').status).toBe(0);
    expect(json('lane', 'list').lanes.map(({ name }) => name)).toEqual(['app']);
  });
});
