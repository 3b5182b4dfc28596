import { buildGraph, readWorkspace } from '@ctxgraph/graph';
import {
  commitAll,
  ctx,
  documents,
  folderWith,
  linkTo,
  monorepo,
  repositoryWith,
  write,
} from '@ctxgraph/testing';
import { describe, expect, test } from 'vitest';
import { check } from './check';

const workspace = (tree) =>
  monorepo(
    {
      lib: { name: '@x/lib', scripts: { build: 'tsc' } },
      app: { dependencies: { '@x/lib': '*', react: '1' } },
      ui: {},
    },
    {
      'package.json': { workspaces: ['packages/*'], scripts: { lint: 'eslint' } },
      '.gitignore': 'generated\n',
      'docs/guide.md': '# Getting started\n',
      'packages/lib/src/index.ts': 'export const a = 1;',
      'packages/lib/src/new/tax.ts': '',
      'packages/ui/src/index.ts': 'export const u = 1;',
      ...tree,
    },
  );

const findingsAt = async (root) =>
  check(await buildGraph(await readWorkspace(root), { writeCache: false }));
const places = (findings) => findings.map(({ rule, file, line }) => `${rule} ${file}:${line}`);
const found = async (tree) => places(await findingsAt(folderWith(workspace(tree))));
const inText = async (text, tree) =>
  (await findingsAt(folderWith(workspace({ 'AGENTS.md': text, ...tree })))).map(
    ({ line, message, fix }) => `${line}: ${message} ${fix}`,
  );

describe('dead-path', () => {
  test.each([
    [
      'Rates are in\n`packages/lib/src/tax.ts:12`.',
      '2: packages/lib/src/tax.ts does not exist. It may have moved to packages/lib/src/new/tax.ts.',
    ],
    ['| a |\n| - |\n| `packages/gone/` |', '3: packages/gone/ does not exist.'],
    ['Code is in `packages/gone`.', '1: packages/gone does not exist.'],
    ['See [`docs/setup.md`](docs/setup.md).', '1: docs/setup.md does not exist.'],
    [
      'See [it](docs/guide.md#get-started).',
      '1: docs/guide.md has no heading for #get-started. Did you mean "getting-started"?',
    ],
    ['# A\n\n[up](#b)', '3: AGENTS.md has no heading for #b.'],
    ['@docs/style.md', '1: docs/style.md does not exist.'],
  ])('fires on %j', async (text, expected) => {
    expect(await inText(text)).toEqual([expect.stringContaining(expected)]);
  });

  test.each([
    '`src/new/tax.ts`, `lib/src/index.js`, `packages/lib/src/index#a`, [a](./docs/guide.md#getting-started), [b](/docs/guide.md)',
    '`https://a.b/c.md`, [a](https://a.b/c.md), [b](mailto:a@b.c), `/api/users/1`, [c](/docs/intro)',
    '`packages/*/src/a.ts`, `packages/<name>/a.ts`, `packages/my-app/a.ts`, `docs/{a,b}.md`, `path/to/a.ts`',
    '`1.2.3`, `v1/v2`, `@x/lib/deep.js`, `react/jsx-runtime`, @x/lib, `application/json`, `config.options.ts`, `origin/main`',
    '`packages/lib/dist/index.js`, `packages/lib/generated/a.ts`, `packages/app/.env`',
    '```\npackages/gone/a.ts\n[a](gone.md)\n```',
    '`packages/next/a.ts` (planned)\n\nCreate `docs/notes.md`.\n\n## Future work\n\n- `packages/later/a.ts`',
  ])('is silent on %j', async (text) => {
    expect(await inText(text)).toEqual([]);
  });

  test("a path may be relative to the file's project", async () => {
    expect(
      await found({ 'packages/lib/src/new/AGENTS.md': '`src/index.ts`\n\n`src/gone.ts`' }),
    ).toEqual(['dead-path packages/lib/src/new/AGENTS.md:3']);
  });
});

describe('dead-command', () => {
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
    '`nx g @nx/js:lib x`, `nx show projects`, `nx run @x/lib:build:production`, `nx run-many -t agents-md`, `turbo prune app`, `turbo build --concurrency 2`',
    '```js\nnpm run gone\n```\n\n```sh\ncd /somewhere/else\nnpm run gone\n```\n\nNever run `npm run release`.',
  ])('is silent on %j', async (text) => {
    expect(await inText(text, RUNNERS)).toEqual([]);
  });

  test("a skill that ships with a package is about its users' projects", async () => {
    const skill = {
      'packages/lib/skills/a/SKILL.md': '`npm run deploy`',
      '.claude/skills/a/SKILL.md': '`npm run deploy`',
    };
    const published = {
      'packages/lib/package.json': { name: '@x/lib', version: '1.0.0', main: 'src/index.ts' },
    };
    expect(await found({ ...skill, ...published })).toEqual([
      'dead-command .claude/skills/a/SKILL.md:1',
    ]);
  });
});

describe('wrong-count', () => {
  const LIST = '\n\n- a\n  - inner\n- b\n- c\n- d\n';
  test.each([
    `These 5 packages:${LIST}`,
    `It has **three** main parts:${LIST}`,
    '## The 3 layers\n\n| a |\n| - |\n| 1 |\n',
  ])('fires on %j', async (text) => {
    expect(await found({ 'AGENTS.md': text })).toEqual(['wrong-count AGENTS.md:1']);
  });

  test.each([
    `These 4 packages:${LIST}`,
    `The 12 packages include:${LIST}`,
    `It needs Node 20 features:${LIST}`,
    `Wait for the 30 seconds:${LIST}`,
    `We have 9 packages. The main ones:${LIST}`,
    'These 3 packages:\n\n- `a` and `b`: libraries\n- `c`\n',
  ])('is silent on %j', async (text) => {
    expect(await inText(text)).toEqual([]);
  });
});

const RULE = '- Always round amounts to whole cents before storing.\n';
const APP = 'packages/app/src/a.ts';
const BOUNDARY = 'boundaries:\n  - { from: app, allow: [ui] }\n';
const BAN = 'bannedLibraries:\n  - { name: moment, use: date-fns, in: app }\n';

test.each([
  [
    { 'AGENTS.md': 'x'.repeat(32_700), 'packages/lib/AGENTS.md': `${'x'.repeat(60)}\n`.repeat(3) },
    ['over-budget packages/lib/AGENTS.md:2'],
  ],
  [{ 'AGENTS.md': 'x\n'.repeat(201) }, ['over-budget AGENTS.md:201']],
  [
    { 'AGENTS.md': 'x\n'.repeat(11), 'ctx.config.yaml': 'check: { maxLines: 10 }' },
    ['over-budget AGENTS.md:11'],
  ],
  [{ 'AGENTS.md': 'x\n'.repeat(200), '.claude/skills/a/SKILL.md': 'x\n'.repeat(300) }, []],

  [{ 'CLAUDE.md': 'a', 'packages/lib/AGENTS.md': 'b' }, ['not-loaded packages/lib/AGENTS.md:1']],
  [
    { 'packages/lib/AGENTS.override.md': 'a', 'packages/lib/AGENTS.md': 'b' },
    ['not-loaded packages/lib/AGENTS.md:1'],
  ],
  [
    {
      'CLAUDE.md': linkTo('AGENTS.md'),
      'AGENTS.md': 'a',
      'packages/lib/AGENTS.md': 'b',
      'packages/lib/CLAUDE.md': '@AGENTS.md',
    },
    [],
  ],

  [
    { 'AGENTS.md': RULE, 'packages/lib/AGENTS.md': `# Lib\n\n${RULE.toUpperCase()}` },
    ['duplicate-rule packages/lib/AGENTS.md:3'],
  ],
  [
    Object.fromEntries(['app', 'lib', 'ui'].map((name) => [`packages/${name}/AGENTS.md`, RULE])),
    ['app', 'lib', 'ui'].map((name) => `duplicate-rule packages/${name}/AGENTS.md:1`),
  ],
  [
    {
      'packages/app/AGENTS.md': `${RULE}- Be brief.`,
      'packages/ui/AGENTS.md': RULE,
      'GEMINI.md': RULE,
      'AGENTS.md': '- Be brief.',
    },
    [],
  ],

  [
    { '.claude/skills/a/SKILL.md': '---\nname: a\ndescription:\n---\n' },
    ['bad-front-matter .claude/skills/a/SKILL.md:3'],
  ],
  [{ '.cursor/rules/a.mdc': '---\nglobs: a\n\ntext' }, ['bad-front-matter .cursor/rules/a.mdc:1']],
  [{ 'a.agents.md': '---\nwhen:\n  tag: a\n---\n' }, ['bad-front-matter a.agents.md:3']],
  [
    {
      '.cursor/rules/a.mdc': '---\ndescription:\nglobs: *.ts,*.tsx\nalwaysApply: false\n---\n',
      'AGENTS.md': '---\n\ntext',
    },
    [],
  ],

  [{ [APP]: "// 'ui'\nimport { u } from 'ui';" }, [`undeclared-dependency ${APP}:2`]],
  [
    {
      [APP]: "import '@x/lib'; import 'zod';",
      'packages/app/e2e/site/package.json': { dependencies: { ui: '*' } },
      'packages/app/e2e/site/a.test.ts': "import 'ui';",
    },
    [],
  ],
  [{ [APP]: "import 'ui';", 'packages/app/package.json': { name: 'app' } }, []],

  [{ [APP]: "\nimport '../../lib/src';" }, [`cross-package-import ${APP}:2`]],
  [
    {
      [APP]: "import '../../../shared'; new URL('../../lib/src/index.ts', import.meta.url);",
      'shared.ts': '',
    },
    [],
  ],

  [{ [APP]: "import './b';", 'packages/app/src/b.ts': "import './a';" }, [`cycle ${APP}:1`]],
  [
    {
      [APP]: "import './b'; export type A = 1;",
      'packages/app/src/b.ts': "import type { A } from './a';",
    },
    [],
  ],

  [
    { 'ctx.config.yaml': BOUNDARY, [APP]: "import type { a } from '@x/lib';" },
    [`boundary ${APP}:1`],
  ],
  [
    {
      'ctx.config.yaml': 'boundaries: [{ from: "packages/*", deny: "tag:server" }]',
      'packages/lib/project.json': { tags: ['server'] },
      [APP]: "import '@x/lib';",
    },
    [`boundary ${APP}:1`],
  ],
  [{ 'ctx.config.yaml': BOUNDARY, 'packages/app/a.test.ts': "import '@x/lib';" }, []],
  [
    { 'ctx.config.yaml': BAN, [APP]: "import 'moment-timezone';\nimport 'moment/locale/de';" },
    [`banned-library ${APP}:2`],
  ],
  [{ 'ctx.config.yaml': BAN, 'packages/ui/a.ts': "import 'moment';" }, []],

  [
    { 'CLAUDE.md': linkTo('gone.md'), 'GEMINI.md': 'a\0' },
    ['unreadable CLAUDE.md:1', 'unreadable GEMINI.md:1'],
  ],
  [
    { 'ctx.config.yaml': 'check:\n  files: ["doc/*.md"]\nboundaries: [{ from: ap, allow: [] }]' },
    ['bad-config ctx.config.yaml:2', 'bad-config ctx.config.yaml:3'],
  ],
  [
    {
      'ctx.config.yaml': 'check: { files: ["docs/*.md"] }',
      'docs/a.md': '[a](b.md)',
      'packages/lib/fixtures/AGENTS.md': '[a](b.md)',
    },
    ['dead-path docs/a.md:1'],
  ],
  [{ 'ctx.config.yaml': 'check: { rules: { dead-path: "off" } }', 'AGENTS.md': '[a](b.md)' }, []],
  [
    {
      'AGENTS.md':
        '[a](a.md) <!-- ctx-ignore -->\n\n[b](b.md)\n\n<!-- ctx-ignore dead-path -->\n\n[c](c.md)\n\n[d](d.md) <!-- ctx-ignore cycle -->',
    },
    ['dead-path AGENTS.md:3', 'dead-path AGENTS.md:9'],
  ],
])('case %#: %j', async (tree, expected) => {
  expect(await found(tree)).toEqual(expected);
});

test('a cycle between projects is one error', async () => {
  const tree = {
    'packages/app/package.json': { name: 'app', main: 'a.ts' },
    'packages/app/a.ts': "import 'ui';",
    'packages/ui/src/index.ts': "import 'app';",
  };
  expect(await findingsAt(folderWith(workspace(tree)))).toMatchObject([
    { rule: 'cycle', severity: 'error', file: 'packages/app/a.ts' },
  ]);
});

test('documents state the constraints, pass the check, and cannot be deleted to pass it', async () => {
  const root = repositoryWith(workspace({ 'ctx.config.yaml': BOUNDARY + BAN, 'CLAUDE.md': '' }));
  expect(await findingsAt(root)).toEqual([]);
  ctx(root, 'index');
  commitAll(root);
  expect(documents(root)['packages/app/AGENTS.md']).toContain(
    'may import only `ui`.\n- Do not import `moment`; use `date-fns`.',
  );
  expect(await findingsAt(root)).toEqual([]);

  write(root, {
    'packages/ui/INDEX.md': '<!-- ctx-ignore -->',
    'packages/ui/AGENTS.md': 'a\n<!-- ctx:end -->',
  });
  expect(places(await findingsAt(root))).toEqual([
    'stale packages/ui/AGENTS.md:2',
    'stale packages/ui/INDEX.md:1',
  ]);
  write(root, Object.fromEntries(Object.keys(documents(root)).map((path) => [path, null])));
  expect(await findingsAt(root)).toHaveLength(8);
});
