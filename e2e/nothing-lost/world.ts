/** A workspace with a remote, a stack and lanes, and a count of every line that people wrote there. */

import { appendFileSync, chmodSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  commitAll,
  CTX,
  environment,
  git,
  monorepo,
  run,
  snapshot,
  write,
  type Outcome,
} from '@ctxgraph/testing';

export const REMOTES = ['origin.git', 'core.git'];
export const COPY = '.agents/stacks/core';
const WRITTEN = /written-\d+-by-hand/g;

const steps = (name: string): string =>
  Array.from({ length: 12 }, (_, index) => `- Step ${index} of ${name}.\n`).join('');

export class World {
  readonly root: string;
  readonly #written: string[] = [];

  constructor(readonly home: string) {
    this.root = join(home, 'shop');
    for (const name of REMOTES)
      git(home, 'init', '--quiet', '--bare', '--initial-branch=main', name);
    write(home, { 'bin/gh': '#!/bin/sh\nexit 1\n', 'tmp/.keep': '' });
    chmodSync(join(home, 'bin/gh'), 0o755);
    this.inClone('core.git', 'main', (clone) => {
      write(clone, { 'rules/one.md': steps('one'), 'rules/two.md': steps('two') });
      commitAll(clone);
    });
    write(
      this.root,
      monorepo(
        { a: {}, b: {} },
        {
          '.gitignore': '.env*\n',
          '.mcp.json': { mcpServers: { ctx: { command: this.line() } } },
          'AGENTS.md': `Start at \`packages/a/src/file0.ts\`, ${this.line()}.\n`,
          'ctx.config.yaml': 'stacks:\n  - { name: core, git: ../core.git }\n',
          'packages/a/src/file0.ts': 'export const answer = 42;\n',
          'packages/b/src/index.ts': 'export const b = 1;\n',
        },
      ),
    );
    git(this.root, 'init', '--quiet', '--initial-branch=main');
    this.ctx(['stack', 'sync']);
    commitAll(this.root);
    git(this.root, 'remote', 'add', 'origin', '../origin.git');
    git(this.root, 'push', '--quiet', '--set-upstream', 'origin', 'main');
  }

  /** A new word, which from now on must always be found. */
  line(): string {
    const word = `written-${this.#written.length}-by-hand`;
    this.#written.push(word);
    return word;
  }

  append(absolute: string, prefix = ''): void {
    mkdirSync(dirname(absolute), { recursive: true });
    appendFileSync(absolute, `${prefix}${this.line()}\n`);
  }

  /** @param killAfter how many changes and starts of git it gets to make. */
  ctx(args: string[], killAfter = -1): Outcome {
    const preload = join(import.meta.dirname, 'kill.cjs');
    return run(this.root, [process.execPath, '--require', preload, CTX, ...args], {
      env: {
        KILL_AFTER: String(killAfter),
        PATH: `${join(this.home, 'bin')}:${String(environment().PATH)}`,
        TMPDIR: join(this.home, 'tmp'),
      },
    });
  }

  /** A colleague works on a branch, pushes, and keeps no copy. */
  inClone(remote: string, branch: string, work: (clone: string) => void): void {
    const clone = join(this.home, 'clone');
    git(this.home, 'clone', '--quiet', remote, clone);
    if (branch !== 'main') git(clone, 'checkout', '--quiet', branch);
    work(clone);
    git(clone, 'push', '--quiet', '--force', 'origin', `HEAD:refs/heads/${branch}`);
    write(this.home, { clone: null });
  }

  /** The worktrees that are whole. */
  lanes(): string[] {
    const folder = `${this.root}.lanes`;
    return (existsSync(folder) ? readdirSync(folder) : [])
      .map((name) => join(folder, name))
      .filter(
        (lane) => run(lane, ['git', 'ls-files', '--error-unmatch', '.gitignore']).status === 0,
      );
  }

  /** The words that are in no file, in no index, and in no commit that a ref reaches. */
  lost(): string[] {
    const texts = [
      ...(existsSync(`${this.root}.lanes`) ? Object.values(snapshot(`${this.root}.lanes`)) : []),
      ...[this.root, ...this.lanes()].flatMap((folder) => [
        ...Object.values(snapshot(folder)),
        git(folder, 'diff', '--cached'),
      ]),
      ...[this.root, ...REMOTES.map((name) => join(this.home, name))].map((folder) =>
        git(folder, 'log', '--all', '--patch', '-m'),
      ),
    ];
    const found = new Set(texts.join('\n').match(WRITTEN));
    return this.#written.filter((word) => !found.has(word));
  }

  /** All that exit code 2 must leave as it was. */
  state(): object {
    const refs = (folder: string): string =>
      git(folder, 'for-each-ref', '--format=%(refname) %(objectname)');
    const whole = (folder: string): object =>
      Object.entries(snapshot(folder)).filter(([path]) => !path.endsWith('.ctx-tmp'));
    return {
      files: [this.root, ...this.lanes(), join(this.root, '.git/hooks')].map(whole),
      index: git(this.root, 'ls-files', '--stage'),
      branches: git(this.root, 'for-each-ref', 'refs/heads', 'refs/ctx'),
      remotes: REMOTES.map((name) => refs(join(this.home, name))),
    };
  }
}
