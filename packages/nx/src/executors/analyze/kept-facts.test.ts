import { statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { graphFrom, surveyWorkspace } from '@ctxgraph/graph';
import { folderWith, monorepo, write } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { keptFacts } from './kept-facts';

const LIB = 'packages/lib/src/index.ts';
const TREE = monorepo(
  { app: {}, lib: { scripts: { test: 'vitest' } } },
  {
    [LIB]: 'export const a = 1;',
    'packages/lib/README.md': 'Adds numbers.',
    'packages/lib/AGENTS.md': 'Notes.',
    'packages/lib/a.test.ts': "import './src';",
    'packages/app/src/index.ts': "import { a } from 'lib';",
  },
);

const nxGraphWith = (tags) => ({
  nodes: Object.fromEntries(
    ['app', 'lib'].map((name) => [name, { name, data: { root: `packages/${name}`, tags } }]),
  ),
  dependencies: {},
});

async function factsOf(root, tags = []) {
  await setTimeout(statSync(root).ctimeMs % 1000 === 0 ? 2100 : 30);
  const options = { nxGraph: nxGraphWith(tags), writeCache: true };
  const survey = await surveyWorkspace(await readWorkspace(root), options);
  let isBuilt = false;
  const facts = await keptFacts(survey, options.nxGraph, () => {
    isBuilt = true;
    return graphFrom(survey, options);
  });
  return { isBuilt, facts: JSON.stringify(facts) };
}

test.each([
  ['a body', { [LIB]: 'export const a = 2;' }, [], false],
  ['an export', { [LIB]: '/** One. */ export const a = 1;' }, [], true],
  ['a README', { 'packages/lib/README.md': 'Rounds numbers down.' }, [], true],
  ['the notes in a document', { 'packages/lib/AGENTS.md': 'Other notes.' }, [], true],
  ['the list of documents', { 'packages/lib/src/AGENTS.md': 'Notes.' }, [], true],
  ["Nx's graph", {}, ['new'], true],
])('the facts after a change to %s are those of a first run', async (_, change, tags, isBuilt) => {
  const root = folderWith(TREE);
  await factsOf(root);
  write(root, change);
  const { facts } = await factsOf(folderWith({ ...TREE, ...change }), tags);
  expect(await factsOf(root, tags)).toEqual({ isBuilt, facts });
});
