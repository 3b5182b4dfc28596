import { Edits } from '@ctxgraph/setup';
import { folderWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { shieldInputs } from './shield-inputs';

const NOT_DOCUMENTS = '!{projectRoot}/{AGENTS,INDEX,AGENTS.index,CLAUDE}.md';

function shielded(tree, targetsByRoot = {}) {
  const edits = new Edits(folderWith(tree));
  const nodes = Object.entries(targetsByRoot).map(([root, targets]) => [
    root,
    { name: root, data: { root, targets } },
  ]);
  shieldInputs(edits, { nodes: Object.fromEntries(nodes) }, ['a', 'b'], 0);
  return Object.fromEntries(
    edits.results().map(({ path, content }) => [path, JSON.parse(content)]),
  );
}

test('only lists that take documents in by a glob get a negation', () => {
  const namedInputs = {
    default: ['{projectRoot}/**/*'],
    code: ['{projectRoot}/src/**'],
    noProse: ['{projectRoot}/**/*', '!{projectRoot}/**/*.md'],
    named: ['{projectRoot}/AGENTS.md'],
  };
  const targetDefaults = {
    lint: { inputs: [{ fileset: '{projectRoot}/*.md' }] },
    docs: { inputs: ['{projectRoot}/*.md'] },
  };
  expect(shielded({ 'nx.json': { namedInputs, targetDefaults } })['nx.json']).toEqual({
    namedInputs: { ...namedInputs, default: ['{projectRoot}/**/*', NOT_DOCUMENTS] },
    targetDefaults: {
      ...targetDefaults,
      lint: { inputs: [{ fileset: '{projectRoot}/*.md' }, NOT_DOCUMENTS] },
    },
  });
});

test('cached targets without inputs get a default, unless it would replace inferred ones', () => {
  const written = shielded(
    { 'nx.json': {}, 'a/project.json': {}, 'b/package.json': {}, 'demo/package.json': {} },
    {
      a: { build: { inputs: ['production'] }, test: { cache: true }, lint: {} },
      b: { build: { cache: true }, test: { cache: true } },
      demo: { typecheck: { cache: true } },
    },
  );
  expect(written['nx.json'].targetDefaults).toEqual({ test: { inputs: ['default', '^default'] } });
  expect(written['b/package.json']).toEqual({
    nx: { targets: { build: { inputs: ['default', '^default'] } } },
  });
  expect(written['a/project.json']).toBeUndefined();
});
