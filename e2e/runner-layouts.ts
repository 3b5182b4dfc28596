/** Workspaces in which each test logs its path and the setup files that ran before it. */

import type { Tree } from '@ctxgraph/testing';
import { VERSIONS } from './installs';

interface Layout {
  name: string;
  runner: keyof typeof HEADS;
  version: string;
  script: string;
  /** The package that has the script, if not the root. */
  folder?: string;
  configs: Tree;
  /** The files that would log if they were run. */
  candidates: string;
}

const HEADS = {
  vitest: '',
  jest: '',
  mocha: '',
  '@playwright/test': "const { test: it } = require('@playwright/test');",
  ava: "const it = (title, body) => require('ava').default(title, (t) => { body(); t.pass(); });",
};
const SETUP = ['boot.js', 'app/boot.js'];

export function treeOf({ runner, version, script, folder, configs, candidates }: Layout): Tree {
  const logging = (path: string): string => {
    const log = `require('path').join(__dirname, '${'../'.repeat(path.split('/').length - 1)}ran.log')`;
    const line = `['${path}', ...(globalThis.loaded ?? []).sort()].join(' ') + '\\n'`;
    return `${HEADS[runner]}\nit('logs', () => require('fs').appendFileSync(${log}, ${line}));\n`;
  };
  const scripts = { test: script };
  return {
    '.gitignore': 'node_modules\ntest-results\nran.log\n',
    'package.json': {
      name: 'shop',
      devDependencies: { [runner]: version },
      ...(folder === undefined ? { scripts } : { workspaces: [folder] }),
    },
    ...(folder !== undefined && { [`${folder}/package.json`]: { name: folder, scripts } }),
    ...Object.fromEntries(
      SETUP.map((path) => [path, `(globalThis.loaded ??= []).push('${path}');`]),
    ),
    ...Object.fromEntries(candidates.split(' ').map((path) => [path, logging(path)])),
    ...configs,
  };
}

const exporting = (config: object): string => `export default ${JSON.stringify(config)};`;
const project = (name: string, options: object = {}): object => ({
  test: { name, include: [`${name}/*`] },
  ...options,
});

const VITEST = [VERSIONS.vitest, VERSIONS.newerVitest].flatMap((version): Layout[] => [
  {
    name: `Vitest ${version} with inline and nested projects`,
    runner: 'vitest',
    version,
    script: "vitest run --globals --project '!sl*' --exclude '**/old.js' --dir heir",
    configs: {
      'vitest.config.mjs': exporting({
        test: {
          setupFiles: ['./boot.js'],
          projects: [
            'app',
            project('unit'),
            project('slow'),
            project('heir', { extends: true }),
            project('alone', { extends: false }),
          ],
        },
      }),
      'app/vitest.config.mjs': exporting({
        test: { setupFiles: ['./boot.js'], projects: [project('inner')] },
      }),
    },
    candidates:
      'unit/a.js unit/old.js unit/deep/b.js slow/c.js heir/d.js alone/e.js app/inner/f.js app/g.test.js',
  },
  {
    name: `Vitest ${version} below another's config`,
    runner: 'vitest',
    version,
    script: 'vitest run --globals',
    folder: 'app',
    configs: {
      'vitest.config.mjs': exporting({ test: { include: ['checks/*'] } }),
      'vitest.workspace.mjs': exporting(['other']),
    },
    candidates: 'app/checks/a.js app/b.test.js',
  },
]);

export const LAYOUTS: Layout[] = [
  ...VITEST,
  {
    name: 'Jest',
    runner: 'jest',
    version: VERSIONS.jest,
    script: "jest --collectCoverageFrom 'src/*' unit",
    configs: { 'jest.config.mjs': exporting({ setupFiles: ['<rootDir>/boot.js'] }) },
    candidates: 'unit/a.test.js unit/b.spec.cjs unit/__tests__/c.js unit/d.js e.test.js',
  },
  {
    name: 'Mocha',
    runner: 'mocha',
    version: VERSIONS.mocha,
    script: 'mocha -n require=./boot.js',
    folder: 'app',
    configs: {
      '.mocharc.mjs': exporting({ spec: 'checks', extends: './base.json', ignore: '**/old.js' }),
      'base.json': { spec: 'based' },
      'app/.mocharc.json': { spec: 'near' },
    },
    candidates:
      'app/checks/a.js app/checks/old.js app/checks/deep/b.js app/near/c.js app/based/d.js',
  },
  {
    name: 'Playwright',
    runner: '@playwright/test',
    version: VERSIONS.playwright,
    script: 'playwright test',
    configs: {
      'playwright.config.mjs': exporting({
        testIgnore: 'old/**',
        projects: [{ testDir: 'fast' }, { name: 'slow', testDir: 'slow', default: false }],
      }),
    },
    candidates: 'fast/a.spec.js fast/old/b.spec.js fast/c.js slow/d.spec.js',
  },
  {
    name: 'AVA',
    runner: 'ava',
    version: VERSIONS.ava,
    script: 'ava',
    folder: 'app',
    configs: { 'ava.config.mjs': exporting({ files: ['!test/old'], require: ['./boot.js'] }) },
    candidates:
      'app/test.js app/src/test-a.js app/test/b.js app/test/_c.js app/test/_d/e.js app/test/helpers/f.js app/test/old/g.js app/test/h.cjs app/.hidden/i.test.js app/j.js',
  },
];
