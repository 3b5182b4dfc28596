import { entriesOf, importedBy } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('routes and layouts', async () => {
  expect(await entriesOf('expo expo-router', 'app/_layout.tsx app/(tabs)/cart.tsx', {})).toEqual([
    'app/(tabs)/cart.tsx: Expo route /cart in app/_layout.tsx',
    'app/_layout.tsx: Expo layout /',
  ]);
});

test("Metro's extra modules", async () => {
  const tree = {
    'metro.config.js':
      'module.exports = { resolver: { extraNodeModules: { kit: `${__dirname}/shared` } } };',
    'a.ts': "import 'kit/b';",
  };
  expect(await importedBy('a.ts', 'shared/b.ts', tree)).toBe('shared/b.ts');
});
