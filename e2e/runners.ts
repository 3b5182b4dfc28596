/** Nx and Turborepo behind one face, so that both play the same histories. */

import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { commitAll, read, REPOSITORY, succeed, type Tree } from '@ctxgraph/testing';
import { createRepository, install, VERSIONS, withPnpm, type PackageManager } from './installs';

export interface Setup {
  runner: 'nx' | 'turbo';
  version: string;
  packageManager: PackageManager;
  env?: Record<string, string>;
  initFlags?: string[];
}

/** The packages whose task ran, by whether the cache had it. */
export interface Tasks {
  hits: string[];
  misses: string[];
}

export class Workspace {
  constructor(
    readonly root: string,
    readonly setup: Setup,
  ) {}

  /** Installs the runner and ctx, and runs `ctx init`. */
  static create(root: string, setup: Setup, tarball: string, tree: Tree): Workspace {
    const { runner, version, packageManager } = setup;
    createRepository(root, { ...settingsOf(setup), ...tree });
    install(root, packageManager, `${runner}@${version}`, `ctx@file:${tarball}`);
    const workspace = new Workspace(root, setup);
    if (runner === 'nx') workspace.exec(['nx', 'g', 'ctx:init']);
    else workspace.exec(['ctx', 'init', ...(setup.initFlags ?? [])]);
    commitAll(root);
    return workspace;
  }

  exec([name = '', ...args]: string[], env: Record<string, string> = {}): string {
    return succeed(this.root, [join(this.root, 'node_modules/.bin', name), ...args], {
      // Nx's daemon and its commands have to agree on the cache folder.
      env: { NX_CACHE_DIRECTORY: '.nx/cache', ...withPnpm(this.root), ...this.setup.env, ...env },
    });
  }

  /** @param base run only what is affected since this commit. */
  run(targets: string[], base?: string, env: Record<string, string> = {}): Tasks {
    const outcomes =
      this.setup.runner === 'nx' ? this.#nx(targets, base, env) : this.#turbo(targets, base, env);
    const having = (isHit: boolean): string[] =>
      [...new Set(outcomes.filter((task) => task.isHit === isHit).map(({ name }) => name))]
        .filter((name) => name !== 'ctx-workspace' && name !== '//')
        .sort();
    return { hits: having(true), misses: having(false) };
  }

  #nx(targets: string[], base: string | undefined, env: Record<string, string>): Outcome[] {
    const record = '.nx/cache/run.json';
    rmSync(join(this.root, record), { force: true });
    const command = base === undefined ? ['run-many'] : ['affected', `--base=${base}`];
    this.exec(['nx', ...command, '-t', ...targets], env);
    if (!existsSync(join(this.root, record))) return [];
    const { tasks } = JSON.parse(read(this.root, record)) as {
      tasks: { projectName: string; cacheStatus: string }[];
    };
    return tasks.map(({ projectName, cacheStatus }) => ({
      name: projectName,
      isHit: cacheStatus.endsWith('hit'),
    }));
  }

  #turbo(targets: string[], base: string | undefined, env: Record<string, string>): Outcome[] {
    const affected = base === undefined ? [] : ['--affected'];
    const output = this.exec(['turbo', 'run', ...targets, ...affected], {
      ...(base && { TURBO_SCM_BASE: base }),
      ...env,
    });
    return [...output.matchAll(/^([^:\s]+):\S+: cache (\w+)/gm)].map(([, name = '', word]) => ({
      name,
      isHit: word === 'hit',
    }));
  }
}

interface Outcome {
  name: string;
  isHit: boolean;
}

function settingsOf({ runner, packageManager, version: runnerVersion }: Setup): Tree {
  const program = packageManager === 'npm' ? 'npm' : join(REPOSITORY, 'node_modules/.bin/pnpm');
  const version = succeed(REPOSITORY, [program, '--version']).trim();
  const globs = ['packages/*'];
  return {
    'package.json': {
      name: 'root',
      private: true,
      packageManager: `${packageManager}@${version}`,
      ...(packageManager === 'npm' && { workspaces: globs }),
    },
    ...(packageManager === 'pnpm' && {
      'pnpm-workspace.yaml': { packages: globs, linkWorkspacePackages: true },
    }),
    ...(runner === 'nx'
      ? {
          'nx.json': {
            analytics: false,
            targetDefaults: {
              build: { cache: true, dependsOn: ['^build'] },
              test: { cache: true },
            },
          },
        }
      : {
          'turbo.json': {
            ...(runnerVersion === VERSIONS.turbo && { agentGuidance: false }),
            tasks: { build: { dependsOn: ['^build'] }, test: {} },
          },
        }),
  };
}
