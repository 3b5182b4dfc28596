import { importedBy } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('generated code leads to its documents', async () => {
  const tree = {
    '.gitignore': 'gql',
    'codegen.yml': 'documents: src/*.graphql\ngenerates:\n  src/gql/: { preset: client }',
    'src/a.ts': "import { Pets } from './gql';",
  };
  expect(await importedBy('src/a.ts', 'src/pets.graphql', tree)).toBe('src/pets.graphql');
});
