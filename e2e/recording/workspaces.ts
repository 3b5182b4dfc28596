/** Workspaces for each runner that can be recorded, and the questions that their tests ask. */

import { join } from 'node:path';
import {
  CTX,
  linkTo,
  read,
  repositoryWith,
  run,
  write,
  type Outcome,
  type Tree,
} from '@ctxgraph/testing';
import { install, VERSIONS } from '../installs';

export interface Setup {
  script: string;
  /** What gives a test file its `it`. */
  head: string;
  tree?: Tree;
}

const VITEST = "import { it } from 'vitest';";
const TSCONFIG = {
  compilerOptions: { target: 'es2016', module: 'commonjs', isolatedModules: true },
};

/** All of them run TypeScript. */
export const SETUPS = {
  Vitest: { script: 'vitest run', head: VITEST },
  'Vitest in threads without isolation': {
    script: 'vitest run --pool=threads --no-isolate --maxWorkers=1',
    head: VITEST,
  },
  'Vitest in one context': {
    script: 'vitest run --pool=vmThreads --maxWorkers=1',
    head: VITEST,
  },
  'Vitest in contexts of two threads': {
    script: 'vitest run --pool=vmThreads --maxWorkers=2',
    head: VITEST,
  },
  'Jest with ts-jest, in workers, where the script sets NODE_OPTIONS': {
    script: 'NODE_OPTIONS=--no-warnings jest --maxWorkers=2 --no-cache',
    head: '',
    tree: {
      'jest.config.js': "module.exports = { preset: 'ts-jest' };\n",
      'tsconfig.json': TSCONFIG,
    },
  },
  Mocha: { script: "mocha --require tsx/cjs 'test/*.test.ts'", head: '' },
  'Mocha in parallel': {
    script: "mocha --parallel --jobs 2 --require tsx/cjs 'test/*.test.ts'",
    head: '',
  },
  'node --test': {
    script: 'node --import tsx --test test/*.test.ts',
    head: "import { it } from 'node:test';",
  },
} satisfies Record<string, Setup>;

export function installRunners(folder: string): string {
  write(folder, { 'package.json': {}, '.git/keep': '' });
  const { jest, vitest, mocha, tsJest, tsx, typescript } = VERSIONS;
  const versions = { jest, vitest, mocha, 'ts-jest': tsJest, tsx, typescript };
  install(folder, 'npm', ...Object.entries(versions).map((pair) => pair.join('@')));
  return folder;
}

export function workspaceWith(installed: string, script: string, tree: Tree): string {
  const root = repositoryWith({
    '.gitignore': 'node_modules\ndist\n',
    'package.json': { name: 'shop', private: true, scripts: { test: script } },
    ...tree,
  });
  write(root, { node_modules: linkTo(join(installed, 'node_modules')) });
  return root;
}

export function tests(root: string, args: string[], env?: Record<string, string>): Outcome {
  return run(root, [process.execPath, CTX, 'tests', ...args], env ? { env } : {});
}

export interface Answer {
  /** The test files, in order of name, by the first part of it. */
  selected: string[];
  notes: string;
}

/** What `--recorded` says of the edits since the last commit. */
export function ask(root: string, ...args: string[]): Answer {
  const { stdout, stderr, status } = tests(root, [
    '--base',
    'HEAD',
    '--recorded',
    '--json',
    ...args,
  ]);
  if (status !== 0) throw new Error(stderr);
  const { targets, notes } = JSON.parse(stdout) as {
    targets: { tests: string[]; notes: string[] }[];
    notes: string[];
  };
  const names = targets
    .flatMap((target) => target.tests)
    .map((path) => path.replace(/.*\/|\..*/g, ''));
  return {
    selected: [...new Set(names)].sort(),
    notes: [stderr, ...targets.flatMap((target) => target.notes), ...notes].join('\n'),
  };
}

/** Asks after one edit, which is then taken back. */
export function askAfter(
  root: string,
  path: string,
  from: string,
  to: string,
  ...args: string[]
): Answer {
  const text = read(root, path);
  if (!text.includes(from)) throw new Error(`${path} lacks ${from}.`);
  write(root, { [path]: text.replace(from, to) });
  try {
    return ask(root, ...args);
  } finally {
    write(root, { [path]: text });
  }
}
