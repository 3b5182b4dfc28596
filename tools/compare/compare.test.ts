import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, REPOSITORY } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { compare } from './compare';

/** Development dependencies at exact versions, which ship their sources. */
const PACKAGES = [
  'query-core',
  'react-query',
  'query-persist-client-core',
  'react-query-persist-client',
  'store',
  'form-core',
  'virtual-core',
];

test('the graph of published packages agrees with the compiler and with madge', async () => {
  const overrides = Object.fromEntries(
    PACKAGES.map((name) => [`@tanstack/${name}`, 'workspace:*']),
  );
  const root = folderWith({ 'package.json': { workspaces: ['packages/*'], overrides } });
  for (const name of PACKAGES) {
    for (const part of ['package.json', 'src']) {
      cpSync(
        join(REPOSITORY, 'node_modules/@tanstack', name, part),
        join(root, 'packages', name, part),
        { recursive: true },
      );
    }
  }

  const result = await compare(root, 'packages/');
  expect(result['compiler imports']).toMatchObject({ missing: [], extra: [] });
  expect(result['compiler uses']).toMatchObject({ missing: [], extra: [] });
  expect(result['madge imports'].missing).toEqual([]);
  for (const { expected } of Object.values(result)) expect(expected).toBeGreaterThan(200);
});
