import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { monorepo, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { graphAt } from '../__tests__/asking';
import { staleBuilds } from './stale-builds';

const NOTE =
  "packages/lib/dist/index.js was built before the change, and other projects' tests may load it. Build first: npm run build -w lib";

test.each([
  ['an older build', -60, 'app', [NOTE]],
  ['a newer build', 60, 'app', []],
  ['no build', undefined, 'app', []],
  ['an older build that only its own tests are selected for', -60, 'lib', []],
  [
    'a stub that requires the source',
    -60,
    'app',
    [],
    'module.exports = require("../src/index.ts");',
  ],
  ['a stub that exports the source', -60, 'app', [], 'export * from "../src/index.js";'],
  ['a build that requires a chunk', -60, 'app', [NOTE], 'module.exports = require("./chunk.js");'],
])('a changed package with %s', async (_, seconds, tester, expected, built = '') => {
  const lib = { exports: { '.': { import: './dist/index.js' } }, scripts: { build: 'tsc' } };
  const root = repositoryWith(
    monorepo(
      { lib, app: {} },
      {
        '.gitignore': 'dist\n',
        'packages/lib/src/index.ts': 'export const one = 1;',
        'packages/lib/a.test.ts': "import './src';",
        'packages/app/a.test.ts': "import 'lib';",
      },
    ),
  );
  if (seconds !== undefined) {
    write(root, { 'packages/lib/dist/index.js': built });
    const builtAt = Date.now() / 1000 + seconds;
    utimesSync(join(root, 'packages/lib/dist/index.js'), builtAt, builtAt);
  }
  const tests = [`packages/${tester}/a.test.ts`];
  expect(staleBuilds(await graphAt(root), ['packages/lib/src/index.ts'], tests)).toEqual(expected);
});
