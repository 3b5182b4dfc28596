import { entriesOf, fileOf, graphOf } from '@ctxgraph/graph-testing';
import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

test('a schema in several files gets its users, their tests and their risk, through a barrel', async () => {
  const graph = await graphOf(
    monorepo(
      { db: {}, app: {}, other: {} },
      {
        '.gitignore': 'made',
        'packages/db/schema/main.prisma':
          'generator client {\n provider = "prisma-client"\n output = "../made"\n}',
        'packages/db/schema/pets/pet.prisma': 'model Pet {}',
        'packages/db/src/index.ts': "export * from '../made/client';",
        'packages/app/src/pets.ts': "import { Pet } from 'db'; export const pets = Pet;",
        'packages/app/src/pets.test.ts': "import { pets } from './pets';",
        'packages/other/src/index.ts': "import { z } from 'db/made/zod';",
      },
    ),
  );
  expect(fileOf(graph, 'packages/db/schema/pets/pet.prisma')).toMatchObject({
    kind: 'source',
    usedBy: ['app', 'other'],
    tests: { projects: ['app'] },
    risk: { level: 'medium' },
  });
  expect(graph.unresolved).toEqual([]);
});

test('the seed that the manifest or the config runs', async () => {
  expect(
    await entriesOf('prisma', 'db/old.ts db/new.ts', {
      'package.json': { dependencies: { prisma: '6' }, prisma: { seed: 'tsx db/old.ts' } },
      'prisma.config.ts': "export default { migrations: { seed: 'tsx ./db/new.ts' } };",
    }),
  ).toEqual(['db/new.ts: seed', 'db/old.ts: seed']);
});
