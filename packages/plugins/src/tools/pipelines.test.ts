import { entriesOf, graphOf } from '@ctxgraph/graph-testing';
import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

test('what workflows, actions, containers, hooks and shell scripts run', async () => {
  expect(
    await entriesOf(
      'a',
      'ci/a.ts ci/b.mjs web/c.ts act/d.js act/e.js server.js hook.ts bin/f.js told.js twice.js web/twice.js',
      {
        '.github/workflows/ci.yml': `jobs:
  one:
    steps:
      - uses: ./act
      - run: pnpm tsx --env-file=.env ci/a.ts --all
      - run: |
          # node told.js
          echo "run node told.js"
          node --import tsx ./ci/b.mjs && agent --allow 'Bash(node told.js)'
      - run: bun run c.ts && node twice.js
        working-directory: web
`,
        'act/action.yml': "runs:\n  main: 'd.js'\n  run: node ${{ github.action_path }}/e.js\n",
        Dockerfile: 'CMD ["node", "server.js"]\n',
        '.husky/pre-commit': 'npx tsx hook.ts\n',
        'bin/go.sh': 'exec node "$(dirname "$0")/f.js"\n',
      },
    ),
  ).toEqual([
    'act/action.yml: run by .github/workflows/ci.yml',
    'act/d.js: run by act/action.yml',
    'act/e.js: run by act/action.yml',
    'bin/f.js: run by bin/go.sh',
    'ci/a.ts: run by .github/workflows/ci.yml',
    'ci/b.mjs: run by .github/workflows/ci.yml',
    'hook.ts: run by .husky/pre-commit',
    'server.js: run by Dockerfile',
    'web/c.ts: run by .github/workflows/ci.yml',
  ]);
});

test("a project that CI or another project's script runs is not low", async () => {
  const { projects, files } = await graphOf(
    monorepo(
      {
        setup: {},
        seeds: { scripts: { seed: 'node seed.js' } },
        alone: { scripts: { go: 'node go.js' } },
        web: { scripts: { build: 'node ../seeds/seed.js && node ../seeds/icons.js' } },
      },
      {
        '.github/workflows/ci.yml': '- uses: ./packages/setup\n',
        'packages/setup/action.yml': 'runs: {}\n',
        'packages/seeds/seed.js': 'run();',
        'packages/seeds/icons.js': 'run();',
        'packages/alone/go.js': 'run();',
      },
    ),
  );
  expect(['setup', 'seeds', 'alone'].map((name) => projects.get(name).risk.level)).toEqual([
    'medium',
    'medium',
    'low',
  ]);
  expect(files.get('packages/seeds/icons.js').entry).toMatchObject({
    kind: 'run from packages/web by the script',
    name: 'build',
  });
});
