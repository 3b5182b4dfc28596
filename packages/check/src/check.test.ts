import {
  commitAll,
  ctx,
  documents,
  folderWith,
  linkTo,
  repositoryWith,
  write,
} from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { findingsAt, found, places, workspace } from './__tests__/checking';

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
