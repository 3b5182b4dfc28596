import { buildGraph } from '@ctxgraph/graph';
import { folderWith, monorepo } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { scopesOf } from './scopes';

const FILE = 'packages/lib/src/small/0.ts';
const filesIn = (folder, length) => Array.from({ length }, (_, index) => `${folder}/${index}.ts`);
const spans = (names) => names.map((name) => `\`${name}\``).join(', ');
const OTHERS = filesIn('packages/app/src', 8);
const SOURCES = [FILE, ...filesIn('packages/lib/src', 25), ...OTHERS];
const PATHS = { decision: 'docs/adr/0001-a.md', skill: '.claude/skills/a/SKILL.md' };

test.each([
  ['decision', spans([FILE, ...OTHERS.slice(1)]), true],
  ['decision', spans([FILE, ...OTHERS]), false],
  ['decision', `${spans(OTHERS)}\n\n## Change ${FILE}`, true],
  ['decision', spans(['packages/lib/src/small']), true],
  ['decision', spans(['packages/lib/src/small/*-options.ts']), false],
  ['decision', spans(['packages/lib/src']), false],
  ['decision', spans(['packages/lib/src', 'packages/lib/src/**']), true],
  ['decision', spans(['lib', 'app']), true],
  ['decision', spans(['lib', ...OTHERS.slice(0, 3)]), false],
  ['decision', spans(['lib', 'packages/lib/src/1.ts']), false],
  ['decision', `- Applies to: packages/lib/src\n\n${spans(OTHERS)}`, true],
  ['skill', spans(['lib']), false],
  ['skill', spans(['lib', 'lib', 'app']), true],
  ['skill', `---\ndescription: Work on \`lib\`.\n---\n${spans(OTHERS)}`, true],
])('a %s that says %j is about the file: %j', async (kind, text, expected) => {
  const root = folderWith(
    monorepo(
      { lib: { name: 'lib' }, app: { name: 'app' } },
      { ...Object.fromEntries(SOURCES.map((path) => [path, ''])), [PATHS[kind]]: text },
    ),
  );
  const graph = await buildGraph(await readWorkspace(root), { writeCache: false });
  expect((await scopesOf(graph)).ofFile(FILE)).toHaveLength(Number(expected));
});
