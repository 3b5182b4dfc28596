import { expect, test } from 'vitest';
import { importedBy } from '../__tests__/graphs';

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
