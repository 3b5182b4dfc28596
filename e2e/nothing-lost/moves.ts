/** What people and ctx do in a {@link World}. Each move takes a number with which to choose. */

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { git, read, run, snapshot, write } from '@ctxgraph/testing';
import { COPY, REMOTES, type World } from './world';

type Move = (world: World, choice: number) => void;

function pick<T>(values: T[], choice: number): T | undefined {
  return values[choice % values.length];
}

/** Without the hook, which `init` may have put there. */
function commit(folder: string, ...flags: string[]): void {
  git(folder, 'add', '--all');
  git(folder, 'commit', '--quiet', '--allow-empty', '--no-verify', '--message=work', ...flags);
}

function inLane(work: (world: World, lane: string) => void): Move {
  return (world, choice) => {
    const lane = pick(world.lanes(), choice);
    if (lane !== undefined) work(world, lane);
  };
}

const NOTES: [path: string, prefix: string][] = [
  ['AGENTS.md', '\n'],
  ['packages/a/INDEX.md', '\n'],
  ['.gitignore', '# '],
  ['.gitattributes', '# '],
  ['.agents/start-ctx', '// '],
  ['.agents/skills/ctx-adopt/SKILL.md', '\n'],
  ['.claude/skills/ctx-adopt/SKILL.md', '\n'],
  ['.codex/config.toml', '# '],
];

export const EDITS = {
  'write a note': (world, choice) => {
    for (const [path, prefix] of NOTES.filter((_, index) => (choice >> index) % 2 === 1))
      if (existsSync(join(world.root, path))) world.append(join(world.root, path), prefix);
  },
  "change our server's settings": (world) => {
    const path = '.cursor/mcp.json';
    if (!existsSync(join(world.root, path))) return;
    const mine = `"${world.line()}": true, "command"`;
    write(world.root, { [path]: read(world.root, path).replace('"command"', mine) });
  },
  "edit a stack's copy": (world, choice) => {
    const names = Object.keys(snapshot(join(world.root, COPY), /\.md$/));
    world.append(join(world.root, COPY, pick(names, choice) ?? 'rules/new.md'), '- ');
  },
  'keep both sides, commit and push': ({ root }) => {
    const copies = Object.entries(snapshot(join(root, COPY), /\.md$/));
    for (const [path, text] of copies)
      write(join(root, COPY), { [path]: text.replace(/^([<=>])\1{6}.*\n/gm, '') });
    commit(root);
    git(root, 'push', '--quiet');
  },
  'stage a note and take it out of the file': (world, choice) => {
    const path = 'packages/b/INDEX.md';
    if (!existsSync(join(world.root, path))) return;
    // The next move may stage the file again, so the commit follows at once.
    const before = read(world.root, path);
    world.append(join(world.root, path), '\n');
    git(world.root, 'add', path);
    write(world.root, { [path]: before });
    world.append(join(world.root, 'packages/b/src/other.ts'), `export const n${choice} = 1; // `);
    git(world.root, 'add', 'packages/b/src');
    world.ctx(['index', '--stage']);
    git(world.root, 'commit', '--quiet', '--allow-empty', '--no-verify', '--message=staged');
  },
  'rename a file that a note names': ({ root }, choice) => {
    const [name = ''] = readdirSync(join(root, 'packages/a/src'));
    run(root, ['git', 'mv', `packages/a/src/${name}`, `packages/a/src/file (${choice}).ts`]);
    commit(root);
  },
  'change the stack upstream': (world, choice) => {
    world.inClone('core.git', 'main', (clone) => {
      const path = `rules/${pick(readdirSync(join(clone, 'rules')), choice) ?? ''}`;
      if (choice % 3 === 0) git(clone, 'mv', path, `rules/${world.line()}.md`);
      else if (choice % 3 === 1) write(clone, { [path]: null, [`rules/${choice}.md`]: '- New.\n' });
      else world.append(join(clone, path), '- ');
      commit(clone);
    });
  },
  'add to the branches that ctx pushed': (world, choice) => {
    for (const remote of REMOTES) {
      const listed = git(join(world.home, remote), 'branch', '--list', 'ctx/*').split(/\s+/);
      for (const branch of listed.filter(Boolean))
        world.inClone(remote, branch, (clone) => {
          world.append(join(clone, 'review.md'));
          if (choice % 4 === 1) commit(clone);
          else {
            git(clone, 'add', '--all');
            git(clone, 'commit', '--quiet', '--amend', '--no-edit');
          }
        });
    }
  },
  'commit in a lane': inLane((world, lane) => {
    world.append(join(lane, `${world.line()}.txt`));
    commit(lane);
  }),
  'keep a secret in a lane': inLane((world, lane) => {
    world.append(join(lane, 'packages/b/.env.local'));
  }),
  'hide an edit in a lane': inLane((world, lane) => {
    git(lane, 'update-index', '--skip-worktree', 'packages/b/src/index.ts');
    world.append(join(lane, 'packages/b/src/index.ts'), '// ');
  }),
  'squash a lane': inLane(({ root }, lane) => {
    commit(root);
    git(
      root,
      'merge',
      '--quiet',
      '--squash',
      '--strategy-option=ours',
      git(lane, 'rev-parse', 'HEAD'),
    );
    commit(root);
  }),
  'merge all of a lane': inLane(({ root }, lane) => {
    git(lane, 'update-index', '--no-skip-worktree', 'packages/b/src/index.ts');
    git(lane, 'add', '--all', '--force');
    commit(lane);
    commit(root);
    git(root, 'merge', '--quiet', '--no-verify', '--strategy=ours', git(lane, 'rev-parse', 'HEAD'));
  }),
} satisfies Record<string, Move>;

export const COMMANDS = {
  init: ['init', '--agents', 'claude,cursor,codex', '--git-hook'],
  clean: ['clean', '--all'],
  index: ['index'],
  propose: ['index', '--propose'],
  fix: ['check', '--fix'],
  sync: ['stack', 'sync'],
  promote: ['stack', 'promote', COPY],
  'lane add': ['lane', 'add', 'a=packages/a'],
  'lane remove': ['lane', 'remove', 'a'],
} satisfies Record<string, string[]>;

export type MoveName = keyof typeof EDITS | keyof typeof COMMANDS;

/** Orders in which moves bear on each other. Drawn wholly at random, they would seldom meet. */
export const STORIES: Record<string, MoveName[]> = {
  setup: [
    'init',
    'index',
    'write a note',
    "change our server's settings",
    'stage a note and take it out of the file',
    'rename a file that a note names',
    'fix',
    'init',
    'clean',
  ],
  remotes: [
    "edit a stack's copy",
    'promote',
    'propose',
    'add to the branches that ctx pushed',
    'change the stack upstream',
    'sync',
    'keep both sides, commit and push',
    'promote',
    'propose',
  ],
  lanes: [
    'lane add',
    'commit in a lane',
    'squash a lane',
    'hide an edit in a lane',
    'lane remove',
    'keep a secret in a lane',
    'lane remove',
    'merge all of a lane',
    'lane remove',
  ],
};
