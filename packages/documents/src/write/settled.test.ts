import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import {
  ctx,
  documents,
  folderWith,
  linkTo,
  monorepo,
  read,
  REPOSITORY,
  repositoryWith,
  snapshot,
  write,
} from '@ctxgraph/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const SOURCES = [
  'app/src/index.ts',
  'app/src/a.test.ts',
  'lib/src/index.ts',
  'lib/src/a.ts',
  'lib/src/b.ts',
].map((path) => `packages/${path}`);
const CODE = [
  'export const a = 1;',
  'export const a = 2;',
  'export const b = 1;',
  '/** Told. */ export const a = 1;',
  "export * from './a';",
  "import { a } from 'lib';",
  "import { a } from '#a';",
];
const OTHERS = [
  { 'packages/lib/package.json': { name: 'lib', main: 'src/a.ts', scripts: { test: 'vitest' } } },
  { 'packages/app/tsconfig.json': { compilerOptions: { paths: { '#a': ['../lib/src/b.ts'] } } } },
  { 'ctx.config.json': { exclude: ['**/a.ts'] } },
  { 'ctx.config.json': {} },
  { 'packages/lib/a.agents.md': 'A rule.' },
  { 'packages/lib/README.md': '# lib\n\nAdds numbers.' },
  { 'packages/lib/AGENTS.md': 'Written over.' },
];

const source = fc.constantFrom(...SOURCES);
const change = fc.oneof(
  fc.record({ path: source, text: fc.constantFrom(...CODE) }),
  fc.record({ from: source, to: source }),
  fc.record({ tree: fc.constantFrom(...OTHERS) }),
);

test('after any edits, renames and config changes, the warm result equals the cold one', () => {
  const root = folderWith(
    monorepo(
      { app: {}, lib: {} },
      Object.fromEntries(SOURCES.map((path, at) => [path, CODE[6 - at]])),
    ),
  );
  const result = (folder) => [
    ctx(folder, 'index').stdout,
    ctx(folder, 'graph', '--json').stdout,
    documents(folder),
  ];
  result(root);
  for (const step of fc.sample(change, { seed: 7, numRuns: 9 })) {
    if (step.tree) write(root, step.tree);
    else if (step.path) write(root, { [step.path]: step.text });
    else if (existsSync(join(root, step.from)))
      renameSync(join(root, step.from), join(root, step.to));
    const cold = folderWith(snapshot(root));
    expect(result(root), JSON.stringify(step)).toEqual(result(cold));
  }
});

test('an edited README reaches the documents, and one that is restored does too', () => {
  const root = folderWith(monorepo({ app: {}, lib: {} }, { 'packages/lib/README.md': '' }));
  for (const purpose of ['Adds numbers.', 'Joins words.', 'Adds numbers.']) {
    write(root, { 'packages/lib/README.md': `# lib\n\n${purpose}\n` });
    ctx(root, 'index');
    expect(read(root, 'packages/lib/AGENTS.md')).toContain(purpose);
  }
});

test('Nx is asked again only when what it reads has changed', () => {
  const log = folderWith({ asked: '' });
  const root = repositoryWith(
    monorepo(
      { lib: {} },
      {
        '.gitignore': 'node_modules\n.nx\n',
        'node_modules/nx': linkTo(join(REPOSITORY, 'node_modules/nx')),
        'nx.json': { plugins: ['./count.cjs'] },
        'count.cjs': `exports.createNodes = exports.createNodesV2 = ['nx.json', () => {
        require('fs').appendFileSync('${log}/asked', require('./shared/mark.cjs'));
        return [];
      }];`,
        'shared/mark.cjs': "module.exports = 'x';",
        'packages/lib/src/index.ts': 'export const a = 1;',
      },
    ),
  );
  const asked = (...command) => {
    expect(ctx(root, ...command).status).toBe(0);
    return read(log, 'asked').length;
  };
  expect(asked('index')).toBe(1);
  write(root, { 'packages/lib/src/index.ts': 'export const a = 2;' });
  expect(asked('impact', 'lib')).toBe(1);
  write(root, { 'packages/lib/src/index.ts': 'export const b = 2;' });
  expect(asked('impact', 'lib')).toBe(1);
  write(root, { 'packages/lib/src/index.ts': "import 'other';" });
  expect(asked('impact', 'lib')).toBe(2);
  write(root, { 'packages/lib/project.json': { tags: ['new'] } });
  expect(asked('impact', 'lib')).toBe(3);
  write(root, { 'shared/mark.cjs': "module.exports = 'y';" });
  expect(asked('impact', 'lib')).toBe(4);
});
