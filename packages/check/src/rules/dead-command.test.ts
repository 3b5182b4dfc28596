import { folderWith, monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { findingsAt, found, inText } from '../__tests__/checking';

const RUNNERS = { 'nx.json': {}, 'turbo.json': { tasks: { build: {} } } };

test.each([
  ['`npm run lnt`', '1: There is no script "lnt". Did you mean "lint"?'],
  ['```sh\n# all\n$ pnpm lint && CI=1 pnpm test:e2e\n```', '3: There is no script "test:e2e".'],
  ['```sh\ncd packages/app\nyarn build\n```', '3: There is no script "build" in packages/app.'],
  ['`pnpm --filter app run build`', '1: There is no script "build" in app.'],
  ['`yarn workspace @x/lob build`', '1: No project matches "@x/lob". Did you mean "@x/lib"?'],
  ['`npx nx test @x/lib`', '1: There is no Nx target "test" in @x/lib.'],
  ['`pnpm nx run gone:build`', '1: No project matches "gone".'],
  ['`nx affected -t build docs`', '1: There is no Nx target "docs".'],
  ['`turbo run build lint --filter=app...`', '1: There is no Turborepo task "lint" in app....'],
])('fires on %j', async (text, expected) => {
  expect(await inText(text, RUNNERS)).toEqual([expect.stringContaining(expected)]);
});

test.each([
  '`pnpm install`, `yarn add zod`, `pnpm tsc`, `pnpm vitest run`, `bun test`, `npm ci`, `pnpm -w lint`, `npm run x --if-present`',
  '`pnpm build`, `pnpm -F lib build`, `pnpm --filter "./packages/**" build`, `npm run build -w packages/lib`, `pnpm --filter=@x/* build --filter x`',
  '`pnpm run <script>`, `pnpm --filter <name> test`, `pnpm --filter "...[main]" build`, `nx test my-app`',
  '`nx g @nx/js:lib x`, `nx show projects`, `nx run @x/lib:build:production`, `nx run-many -t agents-md`, `turbo prune app`, `pnpm exec turbo daemon clean`, `turbo gen workspace`, `turbo build --concurrency 2`',
  '```js\nnpm run gone\n```\n\n```sh\ncd /somewhere/else\nnpm run gone\n```\n\nNever run `npm run release`.',
])('is silent on %j', async (text) => {
  expect(await inText(text, RUNNERS)).toEqual([]);
});

test("a skill that ships with a package is about its users' projects", async () => {
  const skill = {
    'packages/lib/skills/a/SKILL.md': '---\nname: a\ndescription: A\n---\n`npm run deploy`',
    '.claude/skills/a/SKILL.md': '`npm run deploy`',
  };
  const published = {
    'packages/lib/package.json': { name: '@x/lib', version: '1.0.0', main: 'src/index.ts' },
  };
  expect(await found({ ...skill, ...published })).toEqual([
    'dead-command .claude/skills/a/SKILL.md:1',
  ]);
});

test.each([
  ['pnpm --filter @a/web... build', 0],
  ['pnpm --filter @a/web^... build', 0],
  ['pnpm --filter ...@a/core dev', 0],
  ['pnpm --filter ...^@a/core dev', 0],
  ['pnpm --filter !@a/web build', 0],
  ['pnpm --filter "@a/web[main]" build', 0],
  ['pnpm --filter {packages/web}... build', 0],
  ['npm run env', 0],
  ['pnpm --filter @a/web build', 1],
  ['pnpm --filter @a/web... run deploy', 1],
  ['pnpm --filter @a/gone... build', 1],
])('`%s` has %i findings', async (command, count) => {
  const tree = monorepo(
    {
      core: { name: '@a/core', scripts: { build: 'tsc' } },
      web: { name: '@a/web', scripts: { dev: 'vite' }, dependencies: { '@a/core': '*' } },
    },
    { 'AGENTS.md': `\`${command}\`` },
  );
  expect(await findingsAt(folderWith(tree))).toHaveLength(count);
});

test.each([
  ['Run these from the repository root:\n\n```sh\npnpm lint\npnpm run build\n```', 1],
  ['All commands run at the root.\n\n```sh\npnpm db:seed\n```', 1],
  ['## From the repo root\n\n- `npm run build`', 1],
  ['From the root, run `pnpm -r build`, `pnpm -F lib build` and `yarn db:seed`.', 0],
  ['From the root:\n\n```sh\ncd packages/lib\npnpm build\n```', 0],
  ['From the root:\n\n```sh\n# in packages/lib\npnpm build\n```', 0],
  ['Run `pnpm build`, but not from the root.', 0],
  ['```sh\npnpm build\n```', 0],
])('a script that only a package has, in %j, gives %i findings', async (text, count) => {
  const lib = { name: '@x/lib', scripts: { build: 'tsc', 'db:seed': 'node seed' } };
  expect(await inText(text, { 'packages/lib/package.json': lib })).toEqual(
    Array(count).fill(expect.stringContaining('The root lacks it, but packages/lib has it')),
  );
});
