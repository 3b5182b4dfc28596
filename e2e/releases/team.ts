/**
 * What a team stores with a release: the lock, stack copies, lanes, records, and the branches that
 * it pushed. Each repository is kept as `git fast-export` prints it, which keeps every commit's id.
 */

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  commitAll,
  CTX,
  git,
  monorepo,
  read,
  run,
  succeed,
  write,
  type Outcome,
} from '@ctxgraph/testing';
import type { Files, Team } from './release';
import { fieldsOf } from './surface/fields';

export const COPY = '.agents/stacks/core';
const LANES = '.git/ctx/lanes.json';
const OVERLAY = '.git/ctx/overlay/mine.md';
const REMOTES = ['origin.git', 'core.git', 'backend.git'];
/** Stands for the folder that holds the repositories. */
const HOME = '<home>';

/** The commands whose JSON is recorded. */
const QUESTIONS = [
  'stack status',
  'lane list',
  'lane check',
  'doctor',
  'impact packages/lib/src/tax.ts',
];

/** Twelve lines, so that edits at its two ends merge. */
export function rule(first: string, last: string): string {
  const middle = Array.from({ length: 10 }, (_, index) => `- Step ${index + 1}.`);
  return `${[`- ${first}`, ...middle, `- ${last}`].join('\n')}\n`;
}

const STACK: Files = {
  'rules/testing.md': rule('Test first.', 'Test last.'),
  'rules/naming.md': '- Name things briefly.\n',
  'review.agents.md': '## Review\n\nRead the whole change.\n',
  'skills/ship/SKILL.md': '---\nname: ship\ndescription: Ships a release.\n---\n\nTag it.\n',
  'workflows/release.md': '# Release\n',
};

const WORKSPACE = monorepo(
  { lib: {}, app: { dependencies: { lib: '*' } } },
  {
    '.github/CODEOWNERS': 'packages/lib/ @shop/money\n',
    'ctx.config.yaml':
      'stacks:\n  - { name: core, git: ../core.git }\nrepos:\n  - { git: ../backend.git, path: backend }\n',
    'packages/lib/src/index.ts': "export * from './tax';\n",
    'packages/lib/src/tax.ts': 'export const tax = 1;\nexport const refund = 2;\n',
    'packages/app/src/index.ts': "import { tax } from 'lib';\nexport const total = tax;\n",
  },
);

/** The built command, with a `gh` that always fails, so that no pull request is opened. */
export function teamCtx(root: string, ...args: string[]): Outcome {
  const bin = join(root, '../bin');
  return run(root, [process.execPath, CTX, ...args], {
    env: { PATH: `${bin}:${String(process.env.PATH)}` },
  });
}

/** Commits files to the main branch of a remote, as a colleague would. */
export function pushTo(home: string, remote: string, files: Files): void {
  const clone = join(home, `${remote}-clone`);
  git(home, 'clone', '--quiet', remote, clone);
  write(clone, files);
  commitAll(clone);
  git(clone, 'push', '--quiet', 'origin', 'HEAD:main');
  write(home, { [`${remote}-clone`]: null });
}

export function jsonFields(root: string, question: string): string[] {
  return fieldsOf(JSON.parse(teamCtx(root, ...question.split(' '), '--json').stdout));
}

function makeRepositories(home: string): string {
  const root = join(home, 'shop');
  mkdirSync(root, { recursive: true });
  write(home, { 'bin/gh': '#!/bin/sh\nexit 1\n' });
  succeed(home, ['chmod', '+x', 'bin/gh']);
  for (const name of REMOTES) git(home, 'init', '--quiet', '--bare', '--initial-branch=main', name);
  git(root, 'init', '--quiet', '--initial-branch=main');
  git(root, 'remote', 'add', 'origin', '../origin.git');
  return root;
}

export function recordTeam(home: string): Team {
  const root = makeRepositories(home);
  const expectStatus = (expected: number, ...args: string[]): void => {
    const { status, stderr } = teamCtx(root, ...args);
    if (status !== expected) throw new Error(`${args.join(' ')} exited with ${status}:\n${stderr}`);
  };
  pushTo(home, 'core.git', STACK);
  pushTo(home, 'backend.git', { 'README.md': '# Backend\n\nServes the shop.\n' });
  write(root, WORKSPACE);
  expectStatus(0, 'stack', 'sync');
  for (const kind of ['decision', 'plan', 'spec', 'issue'])
    expectStatus(0, 'new', kind, `The ${kind} on taxes`, '--for', 'lib');
  expectStatus(0, 'index');
  expectStatus(0, 'new', 'baseline', 'First audit');

  // One edit waits for review, and another is in conflict.
  write(root, {
    [`${COPY}/rules/testing.md`]: rule('Test ours first.', 'Test last.'),
    [`${COPY}/rules/naming.md`]: '- Name things our way.\n',
  });
  pushTo(home, 'core.git', { 'rules/naming.md': '- Name things their way.\n' });
  expectStatus(1, 'stack', 'sync');
  expectStatus(0, 'stack', 'promote', `${COPY}/rules/testing.md`);
  commitAll(root);
  git(root, 'push', '--quiet', '--set-upstream', 'origin', 'main');
  expectStatus(0, 'index', '--propose');

  // One lane strays into the other, and removes what that has begun to use.
  expectStatus(0, 'lane', 'add', 'lib=lib', 'app=packages/app/**');
  const edits: Record<string, Files> = {
    lib: { 'packages/lib/src/tax.ts': 'export const tax = 1;\n', 'packages/app/notes.txt': 'x\n' },
    app: {
      'packages/app/src/back.ts': "import { refund } from 'lib';\nexport const back = refund;\n",
    },
  };
  for (const [lane, files] of Object.entries(edits)) {
    write(`${root}.lanes/${lane}`, files);
    commitAll(`${root}.lanes/${lane}`);
  }

  const exported = (name: string): [string, string] => [
    name,
    succeed(join(home, name), ['git', 'fast-export', '--branches']),
  ];
  return {
    repositories: Object.fromEntries(['shop', ...REMOTES].map(exported)),
    unshared: {
      [LANES]: read(root, LANES).replaceAll(home, HOME),
      [OVERLAY]: 'Answer me in French.\n',
    },
    fields: Object.fromEntries(QUESTIONS.map((question) => [question, jsonFields(root, question)])),
  };
}

/** @returns the workspace, which has its remotes and its lanes beside it. */
export function openTeam(home: string, { repositories, unshared }: Team): string {
  const root = makeRepositories(home);
  for (const [name, input] of Object.entries(repositories))
    succeed(join(home, name), ['git', 'fast-import', '--quiet'], { input });
  git(root, 'reset', '--quiet', '--hard');
  git(root, 'fetch', '--quiet');
  git(root, 'branch', '--quiet', '--set-upstream-to=origin/main');
  for (const [path, text] of Object.entries(unshared))
    write(root, { [path]: text.replaceAll(HOME, home) });
  const { lanes } = JSON.parse(read(root, LANES)) as { lanes: { path: string; branch: string }[] };
  for (const { path, branch } of lanes) git(root, 'worktree', 'add', '--quiet', path, branch);
  return root;
}
