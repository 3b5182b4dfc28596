import { Edits, sectionLines } from '@ctxgraph/setup';
import { folderWith, monorepo } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { wireNx } from './wire-nx';

async function wired(tree = {}) {
  const root = folderWith(
    monorepo(
      { a: {} },
      {
        'package.json': { workspaces: ['packages/*', 'examples/*'] },
        'examples/basic/package.json': { name: 'basic' },
        'nx.json': { namedInputs: { default: ['{projectRoot}/**/*'] } },
        ...tree,
      },
    ),
  );
  const edits = new Edits(root);
  wireNx(edits, await readWorkspace(root), undefined);
  return edits;
}

test('.nxignore names only documents that will be written', async () => {
  const ignored = async (tree) => sectionLines((await wired(tree)).text('.nxignore'));
  expect(await ignored({})).toEqual([
    '/AGENTS.md',
    '/INDEX.md',
    '/packages/*/AGENTS.md',
    '/packages/*/INDEX.md',
  ]);
  expect(await ignored({ 'CLAUDE.md': 'Rules' })).toContain('/packages/*/CLAUDE.md');
  expect(await ignored({ 'ctx.config.yaml': 'examples: true' })).toContain('/examples/*/INDEX.md');
});

test('inputs are edited only for the indexes of folders, which .nxignore cannot foresee', async () => {
  const inputs = async (tree) => (await wired(tree)).value('nx.json', ['namedInputs', 'default']);
  expect(await inputs({})).toEqual(['{projectRoot}/**/*']);
  expect(await inputs({ 'ctx.config.yaml': 'depth: 1' })).toContain(
    '!{projectRoot}/**/{INDEX,AGENTS.index}.md',
  );
});
