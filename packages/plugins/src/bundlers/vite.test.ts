import { graphOf, importedBy, usesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('aliases in a list, and load paths', async () => {
  const tree = {
    'vite.config.ts':
      "export default ({ mode }) => ({ resolve: { alias: [{ find: /^~(.*)/, replacement: '/src/$1' }, { find: '@', replacement: fileURLToPath(new URL('./src', import.meta.url)) }] }, css: { preprocessorOptions: { scss: { loadPaths: ['styles'] } } } }); import { fileURLToPath } from 'url';",
    'a.vue': `<script>import '~b'; import '@/c';</script><style lang="scss">@use 'd';</style>`,
  };
  expect(await importedBy('a.vue', 'src/b.ts src/c.ts styles/_d.scss', tree)).toBe(
    'src/b.ts src/c.ts styles/_d.scss',
  );
});

test('an alias that overrides what the compiler finds makes a user of both files', async () => {
  const graph = await graphOf({
    'tsconfig.json': { compilerOptions: { paths: { icons: ['./src/plain.ts'] } } },
    'vite.config.ts':
      "export default { resolve: { alias: { icons: __dirname + '/src/fancy.ts' } } };",
    'src/page.ts': "import { Star } from 'icons'; Star();",
    'src/plain.ts': 'export const Star = () => 1;',
    'src/fancy.ts': 'export const Star = () => 2;',
  });
  expect(usesOf(graph, 'src/page.ts')).toEqual(['src/fancy.ts#Star', 'src/plain.ts#Star']);
});
