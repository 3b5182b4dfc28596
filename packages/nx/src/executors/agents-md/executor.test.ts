import { folderWith } from '@ctxgraph/testing';
import { expect, test, vi } from 'vitest';
import { FACTS_FOLDER, fileNameFor, HOOK_FOLLOWS } from '../../names';
import { batch } from './executor';

test('a batch, whose context names no target, says once how many documents changed', async () => {
  const roots = { lib: 'lib', 'ctx-workspace': '.ctx' };
  const root = folderWith({
    'lib/package.json': {},
    [`${FACTS_FOLDER}/${fileNameFor('lib')}`]: {
      documents: [{ path: 'lib/AGENTS.md', block: 'a' }],
    },
    [`${FACTS_FOLDER}/${fileNameFor('.ctx')}`]: { documents: [{ path: 'AGENTS.md', block: 'b' }] },
  });
  const tasks = Object.fromEntries(
    Object.keys(roots).map((project) => {
      const id = `${project}:docs`;
      return [id, { id, target: { project, target: 'docs' } }];
    }),
  );
  const projects = Object.fromEntries(
    Object.entries(roots).map(([name, folder]) => [name, { root: folder }]),
  );
  vi.stubEnv(HOOK_FOLLOWS, 'true');
  const log = vi.spyOn(console, 'log').mockReturnValue();
  await batch(
    { tasks },
    {},
    {},
    {
      root,
      taskGraph: { tasks: { ...tasks, 'ctx-workspace:ctx-analyze': {} } },
      projectsConfigurations: { projects },
    },
  );
  expect(log.mock.calls).toEqual([['ctx: 2 of the documents changed.']]);
});
