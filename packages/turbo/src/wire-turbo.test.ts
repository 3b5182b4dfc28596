import { Edits } from '@ctxgraph/setup';
import { folderWith, monorepo } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { wireTurbo } from './wire-turbo';

const NOT_DOCUMENTS = '!{AGENTS,INDEX,AGENTS.index,CLAUDE}.md';

async function wired(turbo, tree = {}, version = '^2.11.0') {
  const root = folderWith(
    monorepo(
      { a: {} },
      {
        'package.json': { workspaces: ['packages/*'], devDependencies: { turbo: version } },
        'turbo.json': turbo,
        ...tree,
      },
    ),
  );
  const edits = new Edits(root);
  wireTurbo(edits, await readWorkspace(root), false);
  return edits;
}

test('build, test, lint, typecheck and what they depend on leave the documents out', async () => {
  const tasks = {
    build: { dependsOn: ['^transit'] },
    'a#test': { inputs: ['$TURBO_DEFAULT$', '.env'] },
    lint: { inputs: ['src/**'] },
    transit: {},
    typecheck: {},
    dev: {},
  };
  const edits = await wired(
    { tasks },
    { 'packages/a/turbo.json': { tasks: { build: { outputs: [] }, lint: { inputs: ['**'] } } } },
  );
  const inputsIn = (file, names) =>
    names.map((name) => edits.value(file, ['tasks', name, 'inputs']));
  expect(inputsIn('turbo.json', Object.keys(tasks))).toEqual([
    ['$TURBO_DEFAULT$', NOT_DOCUMENTS],
    ['$TURBO_DEFAULT$', '.env', NOT_DOCUMENTS],
    ['src/**'],
    ['$TURBO_DEFAULT$', NOT_DOCUMENTS],
    ['$TURBO_DEFAULT$', NOT_DOCUMENTS],
    undefined,
  ]);
  expect(inputsIn('packages/a/turbo.json', ['build', 'lint'])).toEqual([
    undefined,
    ['**', NOT_DOCUMENTS],
  ]);
  expect(edits.value('turbo.json', ['futureFlags'])).toBeUndefined();
});

test('a package without documents gets no script, and a task that is never cached no inputs', async () => {
  const edits = await wired(
    { tasks: { test: { cache: false }, build: { cache: false }, lint: { dependsOn: ['build'] } } },
    {
      'packages/demo/package.json': { name: 'demo' },
      'packages/demo/turbo.json': { tasks: { lint: { inputs: ['**'] } } },
    },
  );
  expect(edits.results().filter(({ path }) => path.startsWith('packages/demo'))).toEqual([]);
  expect(edits.value('turbo.json', ['tasks', 'test'])).toEqual({ cache: false });
  expect(edits.value('turbo.json', ['tasks', 'build', 'inputs'])).toContain(NOT_DOCUMENTS);
});

test("Yarn's packages reach the root's binary", async () => {
  const edits = await wired({ tasks: {} }, { '.yarnrc.yml': '' });
  expect(edits.value('packages/a/package.json', ['scripts'])).toEqual({
    'agents-md': 'yarn run -T ctx task package',
  });
});

test('a script of the same name is not overwritten', async () => {
  const tree = { 'packages/a/package.json': { name: 'a', scripts: { 'agents-md': 'mine' } } };
  await expect(wired({ tasks: {} }, tree)).rejects.toThrow(
    'packages/a/package.json already has a script "agents-md" (mine)',
  );
});
