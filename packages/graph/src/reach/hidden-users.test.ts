import { fileOf, graphOf } from '@ctxgraph/graph-testing';
import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

test('only a file whose users are known is low', async () => {
  const graph = await graphOf({
    'views/home.ts': "import './plain'; import '%/cart/sum'; export { a } from './behind';",
    'views/plain.ts': 'run();',
    'views/tested.ts': 'export const a = 1;',
    'views/tested.test.ts': "import { a } from './tested';",
    'barrel.ts': "export * from './passed';",
    'passed.ts': 'export const a = 1;',
    'cart/sum.ts': 'run();',
    'cart/index.ts': "import './sum'; import './other';",
    'cart/other.ts': 'run();',
  });
  const withLevel = (level) =>
    [...graph.files.values()]
      .filter(({ kind, risk }) => kind === 'source' && risk.level === level)
      .map(({ path }) => path);
  expect(withLevel('low')).toEqual(['cart/other.ts', 'views/plain.ts']);
  expect(fileOf(graph, 'views/tested.ts').risk.reasons).toEqual([
    { kind: 'hidden', cause: 'only-tests' },
  ]);
});

test('a script at the root is a user', async () => {
  const graph = await graphOf(
    monorepo(
      { kit: {} },
      {
        'packages/kit/src/index.ts': 'export const a = 1;',
        'vite.config.ts': "import { a } from 'kit';",
      },
    ),
  );
  expect(
    [fileOf(graph, 'packages/kit/src/index.ts'), graph.projects.get('kit')].map(({ risk }) => [
      risk.level,
      risk.reasons.some(({ kind }) => kind === 'used-outside'),
    ]),
  ).toEqual(Array(2).fill(['medium', true]));
});

test('a config uses what it passes on, loads through jiti, or takes by name', async () => {
  const graph = await graphOf(
    monorepo(
      { app: { prettier: 'style' }, style: { main: 'index.js' }, css: { main: 'index.js' } },
      {
        'packages/app/postcss.config.js': "export { default } from 'css';",
        'packages/app/next.config.js': "await jiti.import('./src/env');",
        'packages/app/src/env.ts': 'export const env = check();',
        'packages/css/index.js': 'export default {};',
        'packages/style/index.js': 'export default {};',
      },
    ),
  );
  expect(fileOf(graph, 'packages/css/index.js').usedBy).toEqual(['app']);
  expect(fileOf(graph, 'packages/app/src/env.ts').users).toEqual(['packages/app/next.config.js']);
  expect(fileOf(graph, 'packages/style/index.js').risk.reasons).toContainEqual({
    kind: 'hidden',
    cause: 'only-by-name',
  });
});

test('a file is not low while a barrel that nothing imports passes it on', async () => {
  const tree = {
    'ts/index.ts': "export { b } from './b.js'; export { c } from './c.js';",
    'ts/b.ts': 'export const b = () => 1;',
    'ts/c.ts': "import { b } from './b.js'; export const c = b();",
  };
  expect(fileOf(await graphOf(tree), 'ts/c.ts').risk.level).toBe('unknown');
  const built = await graphOf({
    ...tree,
    'package.json': { name: 'lib', version: '1.0.0', main: 'js/index.js' },
    'tsconfig.json': { compilerOptions: { outDir: 'js' }, include: ['ts/**/*.ts'] },
  });
  expect(fileOf(built, 'ts/b.ts').risk.reasons).toContainEqual({ kind: 'published' });
});

test('a barrel whose path is handed to a tool passes its names on to unknown users', async () => {
  const levelWith = async (main) => {
    const graph = await graphOf({
      'src/main.ts': main,
      'src/flows/index.ts': "export * from './post'; export * from './other';",
      'src/flows/other.ts': 'export function other() {}',
      'src/flows/post.ts': 'export function post() {}',
    });
    return fileOf(graph, 'src/flows/post.ts').risk.level;
  };
  expect(await levelWith("start({ flows: require.resolve('./flows') });")).toBe('unknown');
  expect(await levelWith("import { other } from './flows'; other();")).toBe('low');
});
